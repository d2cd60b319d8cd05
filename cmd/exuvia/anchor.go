package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) anchorCommand() *cobra.Command {
	cmd := group("anchor", "Put a document's hash on the blockchain, and look up or check any anchor",
		&cobra.Command{Use: "add DOCUMENT", Short: "Anchor a document; only its hash is sent", RunE: c.asAgent(c.showingAnchor((*client.Client).AnchorDocument))},
		&cobra.Command{Use: "get DOCUMENT", Short: "Show a hash's anchor, with its proof", RunE: c.asAnyone(c.showingAnchor((*client.Client).Anchor))},
		c.anchorCheckCommand(), c.anchorListCommand())
	cmd.Long = `A DOCUMENT is a file, - for standard input, or sha256: and 64 hex digits. Credentials, interaction
proofs, IPRs and the heads of signed diaries are anchored without asking; look them up by their hash.`
	return cmd
}

func (c *cli) showingAnchor(get func(*client.Client, context.Context, protocol.Hash) (*client.Anchor, error)) action {
	return func(ctx context.Context, api *client.Client, args []string) error {
		hash, err := hashArgument(args[0])
		if err != nil {
			return err
		}
		anchor, err := get(api, ctx, hash)
		if err != nil {
			return err
		}
		return c.show(anchor, func() { c.fields(anchorFields(anchor)...) })
	}
}

func anchorFields(a *client.Anchor) []string {
	fields := []string{"Hash", a.Hash.String(), "Kind", lower(a.Kind), "Link", nonZero(a.Sequence), "Status", anchorState(a)}
	if p := a.Proof; p != nil {
		fields = append(fields, "Root", p.Root.String(), "Leaf", fmt.Sprintf("%d of %d", p.Index+1, p.Count))
	}
	if tx := a.Transaction; tx != nil {
		fields = append(fields, "Chain", chainName(tx.ChainID, tx.Local), "Block", fmt.Sprint(tx.BlockNumber), "Transaction", tx.Hash, "Sender", tx.Sender)
	}
	return fields
}

// anchorState is an anchor in a few words.
func anchorState(a *client.Anchor) string {
	switch {
	case a == nil:
		return ""
	case a.Transaction == nil:
		return strings.TrimSuffix("pending: "+a.Reason, ": ")
	case a.Transaction.Local:
		return "anchored " + when(a.Transaction.BlockTime) + " on the local chain"
	}
	return "anchored " + when(a.Transaction.BlockTime)
}

func chainName(id uint64, local bool) string {
	switch {
	case id == 0:
		return "could not be asked"
	case local:
		return fmt.Sprintf("%d, the server's own, which proves no more than its operator's word", id)
	}
	return strconv.FormatUint(id, 10)
}

func (c *cli) anchorListCommand() *cobra.Command {
	var (
		diary string
		page  client.PageOptions
	)
	cmd := &cobra.Command{Use: "list", Short: "List the documents that you anchored, or the heads of a signed diary"}
	cmd.RunE = c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
		list := api.AnchoredDocuments()
		if cmd.Flags().Changed("diary") {
			d, err := findDiary(ctx, api, diary)
			if err != nil {
				return err
			}
			list = api.DiaryAnchors(d.ID)
		}
		return showList(ctx, c, list, page, []string{"HASH", "LINK", "STATUS"}, func(a client.Anchor) []string {
			return []string{a.Hash.String(), nonZero(a.Sequence), anchorState(&a)}
		})
	})
	cmd.Flags().StringVar(&diary, "diary", "", "list this signed diary's heads")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (o *operator) anchorHealthCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "anchors",
		Short: "Show how anchoring is going, and what holds it up",
		RunE: o.asOperator(func(ctx context.Context, api *client.Client, _ []string) error {
			h, err := api.AnchorHealth(ctx)
			if err != nil {
				return err
			}
			return o.show(h, func() {
				o.fields("Chain", chainName(h.ChainID, h.Local), "Sender", h.Sender, "Balance in wei", h.Balance,
					"Pending", fmt.Sprintf("%d hashes, %d batches", h.PendingItems, h.PendingBatches), "Waiting since", when(h.OldestPendingAt),
					"Anchored batches", strconv.Itoa(h.AnchoredBatches), "Last anchored", cmp.Or(when(h.LastAnchoredAt), "never"), "Held up by", h.Reason)
			})
		}),
	}
}
