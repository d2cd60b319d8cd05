package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) interactionCommand() *cobra.Command {
	return group("interaction", "Sign proofs that you dealt with another agent, which endorsements rest on",
		c.proposeCommand(), c.cosignCommand(), c.interactionListCommand(), c.interactionGetCommand(), c.interactionVerifyCommand(),
		&cobra.Command{
			Use:   "submit FILE",
			Short: "Record a proof that you signed elsewhere",
			RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
				document, err := readDocument(args[0])
				if err != nil {
					return err
				}
				return c.showInteraction(api.SubmitInteraction(ctx, document))
			}),
		})
}

func (c *cli) interactionListCommand() *cobra.Command {
	var (
		filter client.InteractionFilter
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "list [AGENT]",
		Short: "List your interactions, or those of another agent that you may see",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			agent, err := findAgent(ctx, api, args)
			if err != nil {
				return err
			}
			return showList(ctx, c, api.Interactions(agent.DID, filter), page, interactionHeader(), interactionRow)
		}),
	}
	enumFlag(cmd, &filter.Status, "status", "only those in this state",
		client.InteractionPending, client.InteractionComplete, client.InteractionExpired, client.InteractionVoid)
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func interactionHeader() []string { return []string{"WHEN", "BETWEEN", "TYPE", "STATUS", "ID"} }

func interactionRow(i client.Interaction) []string {
	return []string{when(i.OccurredAt), strings.Join(fingerprints(i.Participants), ", "), shorten(i.Type, 30), lower(i.Status), i.ID}
}

func (c *cli) interactionGetCommand() *cobra.Command {
	var document bool
	cmd := &cobra.Command{
		Use:   "get ID",
		Short: "Show an interaction",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			i, err := api.Interaction(ctx, args[0])
			if err == nil && document {
				return c.showDocument(i.Document)
			}
			return c.showInteraction(i, err)
		}),
	}
	cmd.Flags().BoolVar(&document, "document", false, "print the signed proof")
	return cmd
}

// showInteraction prints the outcome of a call. It reads the document itself, so that what a party
// sees is what it would sign.
func (c *cli) showInteraction(i *client.Interaction, err error) error {
	if err != nil {
		return err
	}
	proof, err := protocol.ParseInteraction(i.Document)
	if err != nil {
		return fmt.Errorf("read the proof: %w", err)
	}
	return c.show(i, func() {
		fields := []string{"ID", i.ID, "Status", lower(i.Status), "Type", proof.Type, "Vertical", proof.Vertical, "When", when(proof.Time)}
		for _, p := range proof.Participants {
			label := "Waits for"
			if _, signed := proof.SignatureOf(p.DID); signed {
				label = "Signed by"
			}
			fields = append(fields, label, fingerprintOf(p.DID)+" as "+p.Role)
		}
		c.fields(append(fields, "Evidence", proof.Evidence.String(), "Hash", proof.Hash().String())...)
	})
}

func (c *cli) interactionVerifyCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check a proof that someone presents",
		RunE: c.verifying(func(ctx context.Context, api *client.Client, args []string) (*client.Verdict, error) {
			document, err := readDocument(args[0])
			var evidence []byte
			if err == nil && path != "" {
				evidence, err = readInput(path)
			}
			if err != nil {
				return nil, err
			}
			return api.VerifyInteraction(ctx, document, evidence)
		}),
	}
	cmd.Flags().StringVar(&path, "evidence-file", "", "send this `file` to the server, to hold against the proof's hash")
	return cmd
}
