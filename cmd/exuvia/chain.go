package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) entryCorrectCommand() *cobra.Command {
	var correction client.NewEntry
	cmd := &cobra.Command{
		Use:   "correct ID [TEXT]",
		Short: "Add an entry to a signed diary that corrects an earlier one",
		Long: `Add an entry to a signed diary that corrects an earlier one, and print its ID. The earlier entry
stays. The correction has its own title, tags and metadata, and is encrypted if that entry is.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) (err error) {
			if correction.Content, err = c.textArgument(args, 1); err != nil {
				return err
			}
			written, err := api.CorrectEntry(ctx, args[0], correction)
			if err != nil {
				return err
			}
			return c.show(written, func() { c.say("%s", written.ID) })
		}),
	}
	newEntryFlags(cmd, &correction)
	return cmd
}

func (c *cli) entryRedactCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{
		Use:   "redact ID",
		Short: "Erase the text of an entry in a signed diary, and keep the chain",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			if !yes {
				if err := confirm("Erase this entry's title, content, tags and metadata for good?"); err != nil {
					return err
				}
			}
			redaction, err := api.RedactEntry(ctx, args[0])
			if err != nil {
				return err
			}
			return c.show(redaction, func() {
				c.say("Erased the text of link %d. Link %d records that.", redaction.Redacts, redaction.Sequence)
			})
		}),
	}
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask")
	return cmd
}

func (c *cli) diaryVerifyCommand() *cobra.Command {
	var head *protocol.Hash
	cmd := &cobra.Command{
		Use:   "verify DIARY",
		Short: "Have the server check a signed diary's chain",
		Long: `Have the server check a signed diary's links and entries against their signatures and their anchor.
To take no server's word for it, use "exuvia export" and "exuvia verify".`,
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			diary, err := findDiary(ctx, api, args[0])
			if err != nil {
				return err
			}
			verdict, err := api.VerifyDiary(ctx, diary.ID, head)
			if err != nil {
				return err
			}
			return c.showChainVerdict(verdict)
		}),
	}
	hashFlag(cmd, &head, "head", "the hash of a link that must be in the chain")
	return cmd
}

func (c *cli) showChainVerdict(v *client.ChainVerdict) error {
	err := c.show(v, func() {
		if v.Verified {
			c.fields("Verified", "by the server", "Links", strconv.Itoa(v.Length), "Head", v.Head, "Anchored up to", nonZero(v.AnchoredThrough))
		}
		if len(v.StolenKeyLinks) > 0 {
			c.hint("These links came from a key after its reported theft: %v", v.StolenKeyLinks)
		}
	})
	if err != nil || v.Break == nil {
		return err
	}
	return notVerified(v.Break.Reason, "link %d: %s", v.Break.Sequence, v.Break.Message)
}

func chainFields(chain *client.Chain) []string {
	if chain == nil {
		return nil
	}
	fields := []string{"Links", strconv.Itoa(chain.Length), "Head", chain.Head}
	if a := chain.Anchor; a != nil {
		fields = append(fields, "Anchor", fmt.Sprintf("link %d, %s", a.Sequence, anchorState(a)))
	}
	return fields
}
