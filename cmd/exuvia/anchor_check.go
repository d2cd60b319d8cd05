package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) anchorCheckCommand() *cobra.Command {
	var evidence outsideEvidence
	cmd := &cobra.Command{
		Use:   "check DOCUMENT",
		Short: "Hold a hash's anchor against the blockchain, and fail unless that confirms it",
		Long: `Hold a hash's anchor against the blockchain, and fail unless that confirms it. The server does the
asking. With --eth-rpc-url, this command checks the proof and asks that node itself.`,
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			hash, err := hashArgument(args[0])
			if err != nil {
				return err
			}
			return c.showAnchorCheck(evidence.checkAnchor(ctx, api, hash))
		}),
	}
	evidence.addFlags(cmd)
	return cmd
}

func (e *outsideEvidence) checkAnchor(ctx context.Context, api *client.Client, hash protocol.Hash) (*client.AnchorCheck, error) {
	expected, err := e.expected()
	if err != nil {
		return nil, err
	}
	a, err := api.Anchor(ctx, hash)
	if err != nil {
		return nil, err
	}
	var objection string
	switch tx := a.Transaction; {
	case tx != nil && expected.CheckSender(tx.Sender) != "":
		objection = expected.CheckSender(tx.Sender)
	case expected.Confirm == nil:
		return api.CheckAnchor(ctx, hash)
	case tx == nil:
		return &client.AnchorCheck{DatabaseStatus: client.AnchorPending, ChainStatus: client.ChainAbsent, Details: anchorState(a)}, nil
	case a.Proof == nil || !protocol.MerkleProof(*a.Proof).Proves(hash):
		objection = "the Merkle proof does not lead from this hash to its root"
	default:
		if objection, err = expected.Confirm(ctx, protocol.AnchorTransaction(*tx), a.Proof.Root); err != nil {
			return nil, err
		}
	}
	if objection != "" {
		return &client.AnchorCheck{DatabaseStatus: a.Status, ChainStatus: client.ChainMismatch, Discrepancy: true, Details: objection}, nil
	}
	return &client.AnchorCheck{DatabaseStatus: a.Status, ChainStatus: client.ChainConfirmed}, nil
}

// showAnchorCheck fails unless the blockchain confirms the anchor.
func (c *cli) showAnchorCheck(check *client.AnchorCheck, err error) error {
	if err != nil {
		return err
	}
	err = c.show(check, func() { c.fields("Database", lower(check.DatabaseStatus), "Chain", lower(check.ChainStatus)) })
	if err != nil {
		return err
	}
	if check.ChainStatus == client.ChainConfirmed && !check.Discrepancy {
		if check.Details != "" {
			c.hint("Note that %s.", check.Details)
		}
		return nil
	}
	return notVerified(string(check.ChainStatus), "%s", cmp.Or(check.Details, "the blockchain has not confirmed the anchor yet"))
}
