package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) proposeCommand() *cobra.Command {
	var (
		draft    protocol.InteractionDraft
		evidence evidenceFlags
	)
	cmd := &cobra.Command{
		Use:   "propose AGENT",
		Short: "Sign a proof, which the other agent has 72 hours to co-sign",
		Long: `Sign a proof that you dealt with an agent, which has 72 hours to co-sign it. The evidence is a
receipt or a log that you both keep. Only its hash is sent.`,
		Example: "  exuvia interaction propose 21FE-31DF-A154-A261 --type shopping:purchase --evidence-file receipt.pdf",
		RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
			hash, err := evidence.read()
			if err != nil {
				return err
			}
			draft.Participants[1].DID, draft.Evidence = args[0], *hash
			if draft.Vertical == "" {
				draft.Vertical = verticalOfType(draft.Type)
			}
			i, err := api.ProposeInteraction(ctx, key, draft)
			if err := c.showInteraction(i, err); err != nil {
				return err
			}
			c.hint("The other agent completes it with: exuvia interaction cosign %s", i.ID)
			return nil
		}),
	}
	cmd.Flags().StringVar(&draft.Type, "type", "", "what kind, such as shopping:purchase")
	verticalFlag(cmd, &draft.Vertical, "its domain (default: the type's first part, else general)")
	cmd.Flags().StringVar(&draft.Participants[0].Role, "my-role", "initiator", "your part in it, such as buyer")
	cmd.Flags().StringVar(&draft.Participants[1].Role, "their-role", "responder", "the other agent's part, such as seller")
	timeFlag(cmd, &draft.Time, "at", "when it took place, such as 2h for two hours ago (default: now)", ago)
	evidence.add(cmd)
	require(cmd, "type")
	cmd.MarkFlagsOneRequired("evidence-file", "evidence-hash")
	return cmd
}

func verticalOfType(kind string) string {
	if first, _, _ := strings.Cut(kind, ":"); slices.Contains(protocol.Verticals(), first) {
		return first
	}
	return "general"
}

func (c *cli) cosignCommand() *cobra.Command {
	var evidence evidenceFlags
	cmd := &cobra.Command{
		Use:   "cosign ID",
		Short: "Complete a proof that waits for your signature",
		Long: `Complete a proof that waits for your signature. "exuvia interaction list --status pending" finds
them. Given your own copy of the evidence, it signs only if the proof is about that.`,
		RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
			hash, err := evidence.read()
			if err != nil {
				return err
			}
			if hash != nil {
				return c.showInteraction(cosignAbout(ctx, api, key, args[0], *hash))
			}
			return c.showInteraction(api.CosignInteraction(ctx, key, args[0]))
		}),
	}
	evidence.add(cmd)
	return cmd
}

// cosignAbout signs the very document that it has checked, since a second fetch could bring another.
func cosignAbout(ctx context.Context, api *client.Client, key protocol.PrivateKey, id string, evidence protocol.Hash) (*client.Interaction, error) {
	signer, err := api.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	pending, err := api.Interaction(ctx, id)
	if err != nil {
		return nil, err
	}
	proof, err := protocol.ParseInteraction(pending.Document)
	if err != nil {
		return nil, fmt.Errorf("read the proof: %w", err)
	}
	if proof.Evidence != evidence {
		return nil, badInput("the proof is about other evidence, %s, so it was not signed; yours is %s", proof.Evidence, evidence)
	}
	if _, signed := proof.SignatureOf(signer.DID); signed {
		return nil, refusal(client.CodeConflict, "you have already signed this proof; it is %s", lower(pending.Status))
	}
	if proof, err = signer.Cosign(proof, time.Now()); err != nil {
		return nil, badInput("the proof was not signed: %v", err)
	}
	return api.SubmitInteraction(ctx, proof.Bytes())
}

// evidenceFlags name a receipt or a log, by its file or by its hash.
type evidenceFlags struct {
	path string
	hash *protocol.Hash
}

func (f *evidenceFlags) add(cmd *cobra.Command) {
	cmd.Flags().Var(&parsedValue{kind: "file", parse: func(path string) error {
		if f.path = path; path == "" {
			return errors.New("name a file, or - for standard input")
		}
		return nil
	}}, "evidence-file", "the evidence, or - for standard input")
	hashFlag(cmd, &f.hash, "evidence-hash", "the evidence's hash: sha256: and 64 hex digits")
	cmd.MarkFlagsMutuallyExclusive("evidence-file", "evidence-hash")
}

// read returns nil if neither flag is given.
func (f *evidenceFlags) read() (*protocol.Hash, error) {
	if f.path == "" {
		return f.hash, nil
	}
	hash, err := hashInput(f.path)
	return &hash, err
}
