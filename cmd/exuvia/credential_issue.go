package main

import (
	"context"
	"encoding/json"
	"maps"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// issueFlags describe a Verifiable Credential.
type issueFlags struct {
	kind, claims, parent string
	grant                protocol.Grant
	expires              time.Time
}

func (c *cli) issueCommand() *cobra.Command {
	var f issueFlags
	cmd := &cobra.Command{
		Use:   "issue AGENT",
		Short: "Sign a credential for an agent, or delegate from one that you hold",
		Long: `Sign a Verifiable Credential for an agent. Its permissions count once the agent has accepted you as
a principal. With --parent it hands on some of a credential or an envelope that you hold, whose
--max-value and --currency it keeps unless you narrow them.`,
		Example: `  exuvia credential issue 21FE-31DF-A154-A261 --permission shopping:purchase --max-value 500 --currency USDC --depth 1
  exuvia credential issue 21FE-31DF-A154-A261 --type VerifiedSkillCredential --claims '{"skill": "translation"}'`,
		RunE: c.asSigner(func(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
			if f.parent != "" {
				return c.showCredential(api.Delegate(ctx, key, client.Delegation{ParentID: f.parent, Agent: args[0], Grant: f.grant, ExpiresAt: f.expires}))
			}
			draft, err := f.draft(args[0])
			if err != nil {
				return err
			}
			return c.showCredential(api.IssueCredential(ctx, key, draft))
		}),
	}
	cmd.Flags().StringVar(&f.kind, "type", protocol.TypeAuthorization, "its type, such as "+protocol.TypeBuyer+" or "+protocol.TypeVerifiedSkill)
	cmd.Flags().StringVar(&f.claims, "claims", "", "what else it says of the agent, as a `JSON` object")
	cmd.Flags().StringVar(&f.parent, "parent", "", "the `ID` of the credential to delegate from")
	cmd.Flags().IntVar(&f.grant.DelegationDepth, "depth", 0, "how many times it can be handed on, up to 8")
	grantFlags(cmd, &f.grant)
	expiresFlag(cmd, &f.expires, "the type's standard lifetime")
	cmd.MarkFlagsMutuallyExclusive("parent", "type")
	cmd.MarkFlagsMutuallyExclusive("parent", "claims")
	return cmd
}

func grantFlags(cmd *cobra.Command, g *protocol.Grant) {
	cmd.Flags().StringSliceVar(&g.Permissions, "permission", nil, "what it allows, such as shopping:purchase")
	cmd.Flags().StringSliceVar(&g.Verticals, "vertical", nil, "the domains that it covers (default: those of the permissions)")
	decimalFlag(cmd, &g.MaxValue, "max-value", "the most for one transaction")
	cmd.Flags().StringVar(&g.Currency, "currency", "", "the only currency, such as USDC")
}

func (f *issueFlags) draft(agent string) (protocol.CredentialDraft, error) {
	draft := protocol.CredentialDraft{Type: f.kind, Subject: agent, ExpiresAt: f.expires, Claims: map[string]any{}}
	if f.claims != "" {
		// Raw values keep their numbers exact.
		var claims map[string]json.RawMessage
		if _, err := protocol.Canonicalize([]byte(f.claims)); err != nil {
			return draft, badInput("--claims: %v", err)
		}
		if json.Unmarshal([]byte(f.claims), &claims) != nil {
			return draft, badInput(`--claims takes a JSON object, such as {"skill": "translation"}`)
		}
		for name, value := range claims {
			draft.Claims[name] = value
		}
	}
	switch g := f.grant; {
	case len(g.Permissions) > 0:
		maps.Copy(draft.Claims, g.Claims())
	case g.MaxValue != nil || g.Currency != "" || g.Verticals != nil || g.DelegationDepth != 0:
		return draft, badInput("--max-value, --currency, --vertical and --depth limit a --permission; give one")
	case f.kind == protocol.TypeAuthorization && f.claims == "":
		return draft, badInput("give a --permission, or another --type")
	}
	return draft, nil
}
