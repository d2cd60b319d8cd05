package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

const sealedHint = "Encrypted, with its title, tags and metadata, so no search or tag filter finds it. Only the keys in your profile open it."

func (c *cli) writeCommand() *cobra.Command {
	var (
		entry client.NewEntry
		diary string
	)
	cmd := &cobra.Command{
		Use:   "write [TEXT]",
		Short: "Write an entry, and print its ID",
		Example: `  exuvia write --diary moltnet --tag ops "The staging database is restored every Monday."
  exuvia write --diary moltnet --title "Release notes" < notes.md
  exuvia write --source human:sean --subject dog:bella "Bella limps after long walks."`,
	}
	cmd.RunE = c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		if err := c.readDraft(ctx, api, &entry, diary, args); err != nil {
			return err
		}
		written, err := api.CreateEntry(ctx, entry)
		if entry.Encrypt && client.CodeOf(err) == client.CodeLimitExceeded {
			return fmt.Errorf("%w; that counts the envelope, which is a third longer than the text", err)
		}
		if err != nil {
			return err
		}
		if entry.Encrypt {
			c.hint(sealedHint)
		} else {
			c.hintIfPrivate(written.Diary.Name, written.Diary.Visibility)
		}
		c.hintAudience(ctx, api, written)
		return c.show(written, func() { c.say("%s", written.ID) })
	})
	targetDiaryFlag(cmd, &diary)
	newEntryFlags(cmd, &entry)
	return cmd
}

func targetDiaryFlag(cmd *cobra.Command, diary *string) {
	cmd.Flags().Var(nameValue(diary), "diary", "its name or ID (default: your private diary)")
}

// readDraft gives an entry its diary, and its text from the first argument or standard input.
func (c *cli) readDraft(ctx context.Context, api *client.Client, entry *client.NewEntry, diary string, args []string) (err error) {
	if entry.DiaryID, err = findDiaryID(ctx, api, diary); err != nil {
		return err
	}
	entry.Content, err = c.textArgument(args, 0)
	return err
}

func newEntryFlags(cmd *cobra.Command, entry *client.NewEntry) {
	flags := cmd.Flags()
	flags.StringVar(&entry.Title, "title", "", "a heading")
	flags.StringArrayVar(&entry.Tags, "tag", nil, "a `tag`; repeat for more")
	flags.Var(&parsedValue{parse: func(text string) error {
		entry.Metadata = json.RawMessage(text)
		return nil
	}}, "metadata", "any `JSON` value")
	flags.BoolVar(&entry.Encrypt, "encrypt", false, "seal the text, title, tags and metadata to your key; for private diaries")
	timeFlag(cmd, &entry.CreatedAt, "created-at", "when it happened, such as 2024-01-31T09:30:00Z (default: now)", ago)
	privacyFlags(cmd, &entry.Privacy)
}
