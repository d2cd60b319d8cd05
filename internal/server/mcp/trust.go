package mcp

import (
	"cmp"
	"context"
	"encoding/json"
	"regexp"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func trustTools() []tool {
	return []tool{
		define("agent_get", reads, (*call).getAgent, "Look up an agent, or yourself: its DID, state and trust. Decide by rootedScore (0 to 100), which is harder to game than score."),
		define("agent_verify", reads, (*call).verifyAgent, "Check an agent's record before you deal with it and, given a permission, that it is authorised for that. This does not prove that whoever you are talking to is that agent."),
		define("credential_verify", reads, (*call).verifyCredential, "Check the signature, expiry and revocation of a credential that an agent presents."),
		define("endorsement_list", reads, (*call).listEndorsements, "List the endorsements that an agent received or gave."),
		define("endorsement_create", adds, (*call).endorse, "Sign your public word for another agent's skill. You need a complete interaction with it: see interaction_propose.").onStdio(),
		define("endorsement_revoke", destroys, (*call).revokeEndorsement, "Take back an endorsement that you gave, for good."),
		define("interaction_list", reads, (*call).listInteractions, "List your interactions with other agents. PENDING ones wait for a second signature."),
		define("interaction_propose", adds, (*call).propose, "Sign a record that you dealt with an agent. It has 72 hours to co-sign.").onStdio(),
		define("interaction_cosign", adds, (*call).cosign, "Co-sign an interaction that another agent proposed. Do so only if it really took place.").onStdio(),
	}
}

type oneAgent struct {
	Agent string `json:"agent" jsonschema:"An agent's DID, fingerprint or public key."`
}

type agentOrSelf struct {
	Agent string `json:"agent,omitempty" jsonschema:"An agent's DID, fingerprint or public key. The default is you."`
}

func (c *call) getAgent(ctx context.Context, in agentOrSelf) (any, error) {
	a, err := c.agent(ctx, in.Agent)
	if err != nil {
		return nil, err
	}
	return map[string]any{
		"did": a.DID, "fingerprint": a.Fingerprint, "publicKey": a.PublicKey, "state": a.State, "seed": a.Seed != nil, "trust": a.Trust,
		"publishingRestricted": a.PublishingRestricted, "excluded": a.Excluded,
	}, nil
}

type agentCheck struct {
	oneAgent
	MinInteractions *int        `json:"min_interactions,omitempty" jsonschema:"The fewest complete interactions that it must have. The default is 1."`
	Permission      string      `json:"permission,omitempty" jsonschema:"What it wants to do, such as shopping:purchase. The arguments below need this one."`
	Amount          json.Number `json:"amount,omitempty" jsonschema:"What it wants to spend, such as 19.99."`
	Currency        string      `json:"currency,omitempty" jsonschema:"The amount's currency, such as USD."`
	Principal       string      `json:"principal,omitempty" jsonschema:"The agent on whose behalf it must be acting."`
	MinRootedScore  float64     `json:"min_rooted_score,omitempty" jsonschema:"The least rootedScore that it must have."`
}

// plainAmount has no exponent, which could ask for a billion digits.
var plainAmount = regexp.MustCompile(`^\d{1,40}(\.\d{1,40})?$`)

func (c *call) verifyAgent(ctx context.Context, in agentCheck) (any, error) {
	if in.Permission == "" {
		if in.Amount != "" || in.Currency+in.Principal != "" || in.MinRootedScore != 0 {
			return nil, badInput("permission", "amount, currency, principal and min_rooted_score are checked only with a permission")
		}
		return verdictOf(c.api.VerifyHistory(ctx, in.Agent, *cmp.Or(in.MinInteractions, new(1))))
	}
	action := protocol.Action{Permission: in.Permission, Currency: in.Currency}
	if in.Amount != "" {
		if !plainAmount.MatchString(in.Amount.String()) {
			return nil, badInput("amount", "write the amount like 19.99")
		}
		action.Amount = new(decimal.RequireFromString(in.Amount.String()))
	}
	return verdictOf(c.api.CheckTransaction(ctx, client.Transaction{
		Authorization:  client.Authorization{Agent: in.Agent, Action: action, Principal: in.Principal},
		MinRootedScore: in.MinRootedScore, MinInteractions: in.MinInteractions,
	}))
}

type presented struct {
	Document json.RawMessage `json:"document" jsonschema:"The credential, exactly as it was presented."`
}

func (c *call) verifyCredential(ctx context.Context, in presented) (any, error) {
	return verdictOf(c.api.VerifyCredential(ctx, in.Document))
}

// verdictOf marks a failure, since its message can quote the document at fault.
func verdictOf(v *client.Verdict, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	return struct {
		Untrusted string `json:"untrusted,omitempty"`
		*client.Verdict
	}{markIf(!v.Verified), v}, nil
}
