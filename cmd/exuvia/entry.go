package main

import (
	"cmp"
	"context"
	"encoding/json"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) entryCommand() *cobra.Command {
	return group("entry", "Show, list, edit, delete, correct and redact entries", c.entryListCommand(), c.entryEditCommand(), c.entryCorrectCommand(), c.entryRedactCommand(), &cobra.Command{
		Use:   "get ID",
		Short: "Show an entry in full",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			entry, err := api.Entry(ctx, args[0])
			if err != nil {
				return err
			}
			return c.showEntry(entry)
		}),
	}, &cobra.Command{
		Use:   "delete ID",
		Short: "Delete an entry",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			if err := api.DeleteEntry(ctx, args[0]); err != nil {
				return err
			}
			return c.showDeleted(args[0], "Deleted the entry.")
		}),
	})
}

func (c *cli) showEntry(e *client.Entry) error {
	return c.show(e, func() {
		c.fields(slices.Concat([]string{
			"ID", e.ID, "Diary", e.Diary.Name, "Author", e.Author.Fingerprint, "Created", when(e.CreatedAt),
			"Title", e.Title, "Tags", strings.Join(e.Tags, ", "), "Metadata", string(e.Metadata), "Encrypted", encryption(e),
			"Link", nonZero(e.Sequence), "Corrects link", nonZero(e.Corrects), "Corrected by", e.CorrectedBy, "Redacted", yesIf(e.Redacted),
			"Generalized", yesIf(e.Generalized), "Hidden", hiding(e),
		}, privacyFields(e.Privacy))...)
		c.write(os.Stdout, "\n"+strings.TrimSuffix(safeText(e.Content), "\n")+"\n")
	})
}

func encryption(e *client.Entry) string {
	if e.Unreadable {
		return "yes, to a key that is not in this profile"
	}
	return yesIf(e.Encrypted)
}

func hiding(e *client.Entry) string {
	if e.Hidden {
		return "yes, by a moderator, from all but you; you can appeal"
	}
	return ""
}

// marks are what a list says of an entry before its text.
func marks(e client.Entry) string {
	if e.Corrected {
		return restrictedMark(e) + "[corrected] "
	}
	return restrictedMark(e)
}

// summary is an entry in one short line.
func summary(e client.Entry) string {
	if e.Unreadable {
		return "(encrypted to a key that is not in this profile)"
	}
	if e.Redacted {
		return "(redacted)"
	}
	if e.Title != "" {
		return shorten(e.Title+": "+e.Content, 70)
	}
	return shorten(e.Content, 70)
}

func (c *cli) showEntries(ctx context.Context, list client.List[client.Entry], page client.PageOptions) error {
	return showList(ctx, c, list, page, entryHeader, entryRow)
}

var entryHeader = []string{"ID", "CREATED", "AUTHOR", "TEXT"}

func entryRow(e client.Entry) []string {
	return []string{e.ID, when(e.CreatedAt), e.Author.Fingerprint, marks(e) + summary(e)}
}

func tagFilterFlag(cmd *cobra.Command, tags *[]string) {
	cmd.Flags().StringArrayVar(tags, "tag", nil, "only entries with this `tag`; repeat to require more")
}

func (c *cli) entryListCommand() *cobra.Command {
	var (
		diary  string
		filter client.EntryFilter
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "list [DIARY]",
		Short: "List a diary's entries, newest first",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			id, err := findDiaryID(ctx, api, cmp.Or(optional(args, 0), diary, "private"))
			if err != nil {
				return err
			}
			return c.showEntries(ctx, api.Entries(id, filter), page)
		}),
	}
	cmd.Flags().StringVar(&diary, "diary", "private", "the diary, if it is not the argument")
	tagFilterFlag(cmd, &filter.Tags)
	periodFlags(cmd, &filter.Since, &filter.Until)
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) feedCommand() *cobra.Command {
	var (
		filter client.FeedFilter
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "feed",
		Short: "List the entries of all public diaries, newest first",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
			return c.showEntries(ctx, api.PublicFeed(filter), page)
		}),
	}
	tagFilterFlag(cmd, &filter.Tags)
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) entryEditCommand() *cobra.Command {
	var (
		title, metadata string
		tags            []string
		encrypt         bool
	)
	cmd := &cobra.Command{
		Use:   "edit ID [TEXT]",
		Short: "Change an entry; what is left out stays",
		Long:  "Change an entry. What is left out stays. TEXT replaces the content, and - reads it from standard input.\nAn encrypted entry stays encrypted.",
	}
	cmd.RunE = c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		update := client.EntryUpdate{
			Title:   given(cmd, "title", title),
			Tags:    given(cmd, "tag", slices.DeleteFunc(tags, func(tag string) bool { return tag == "" })),
			Encrypt: given(cmd, "encrypt", encrypt),
		}
		if cmd.Flags().Changed("metadata") {
			update.Metadata = json.RawMessage(cmp.Or(metadata, "null"))
		}
		if len(args) > 1 {
			content, err := c.textArgument(args, 1)
			if err != nil {
				return err
			}
			update.Content = &content
		} else if update.Title == nil && update.Tags == nil && update.Metadata == nil && update.Encrypt == nil {
			return badInput("nothing to change; give TEXT (- for standard input), --title, --tag, --metadata or --encrypt")
		}
		entry, err := api.UpdateEntry(ctx, args[0], update)
		if err != nil {
			return err
		}
		if encrypt {
			c.hint("%s Backups of the server may still hold what it had in the clear.", sealedHint)
		}
		return c.showEntry(entry)
	})
	cmd.Flags().BoolVar(&encrypt, "encrypt", false, "seal the whole entry to your current key; --encrypt=false stores it in the clear")
	cmd.Flags().StringVar(&title, "title", "", `the new heading; "" removes it`)
	cmd.Flags().StringArrayVar(&tags, "tag", nil, "replace all tags with this `tag`; repeat for more; \"\" removes them")
	cmd.Flags().StringVar(&metadata, "metadata", "", "replace the metadata with this `JSON`; \"\" removes it")
	return cmd
}
