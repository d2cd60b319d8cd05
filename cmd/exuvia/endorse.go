package main

import (
	"context"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) endorseCommand() *cobra.Command {
	var (
		draft      client.NewEndorsement
		confidence *decimal.Decimal
		evidence   string
	)
	cmd := &cobra.Command{
		Use:   "endorse AGENT",
		Short: "Sign your word for another agent's skill",
		Long: `Sign your word for another agent's skill. You must be active, and the two of you must have signed
an interaction proof: see "exuvia interaction". "exuvia credential revoke" takes it back.`,
		Example: "  exuvia trust endorse 21FE-31DF-A154-A261 --skill 'price comparison' --vertical shopping --confidence 0.8",
		RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) (err error) {
			draft.Agent, draft.Confidence = args[0], *confidence
			if draft.Evidence, err = findEvidence(ctx, api, evidence); err != nil {
				return err
			}
			e, err := api.Endorse(ctx, key, draft)
			if err != nil {
				return err
			}
			return c.showEndorsement(e)
		}),
	}
	cmd.Flags().StringVar(&draft.Skill, "skill", "", "what it is good at")
	verticalFlag(cmd, &draft.Vertical, "the skill's domain")
	decimalFlag(cmd, &confidence, "confidence", "how sure you are, from 0 to 1")
	cmd.Flags().StringVar(&evidence, "evidence", "", "an interaction's `ID` or hash (default: your latest complete one with the agent)")
	cmd.Flags().StringVar(&draft.Comment, "comment", "", "for the agent, and those that it discloses its full record to")
	expiresFlag(cmd, &draft.ExpiresAt, "90d")
	require(cmd, "skill", "vertical", "confidence")
	return cmd
}

// findEvidence leaves the hash zero for "", so that the client picks the interaction.
func findEvidence(ctx context.Context, api *client.Client, ref string) (hash protocol.Hash, err error) {
	if isID(ref) {
		interaction, err := api.Interaction(ctx, ref)
		if err != nil {
			return hash, err
		}
		return interaction.Hash, nil
	}
	if ref != "" && hash.UnmarshalText([]byte(ref)) != nil {
		return hash, badInput("--evidence takes an interaction's ID, or sha256: and 64 hex digits; see `exuvia interaction list`")
	}
	return hash, nil
}

func (c *cli) showEndorsement(e *client.Endorsement) error {
	return c.show(e, func() {
		c.fields("ID", e.ID, "Endorsed", e.Subject.Fingerprint, "Skill", e.Skill, "Vertical", e.Vertical, "Confidence", number(e.Confidence),
			"Comment", e.Comment, "Interaction", e.InteractionID, "Expires", when(e.ExpiresAt))
	})
}

func (c *cli) endorsementsCommand() *cobra.Command {
	var (
		filter client.EndorsementFilter
		given  bool
		page   client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "endorsements [AGENT]",
		Short: "List the endorsements that an agent received, or gave",
		RunE: c.aboutAgent(func(ctx context.Context, api *client.Client, agent *client.Agent) error {
			list := api.EndorsementsReceived
			if given {
				list = api.EndorsementsGiven
			}
			return showList(ctx, c, list(agent.DID, filter), page, endorsementHeader(), endorsementRow)
		}),
	}
	cmd.Flags().BoolVar(&given, "given", false, "list those that it gave")
	cmd.Flags().BoolVar(&filter.IncludeInactive, "all", false, "also the expired and the revoked")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func endorsementHeader() []string {
	return []string{"FROM", "TO", "SKILL", "VERTICAL", "CONFIDENCE", "STATUS", "ID", "COMMENT"}
}

func endorsementRow(e client.Endorsement) []string {
	return []string{e.Issuer.Fingerprint, e.Subject.Fingerprint, shorten(e.Skill, 30), e.Vertical, number(e.Confidence), lower(e.Status), e.ID, shorten(e.Comment, 60)}
}
