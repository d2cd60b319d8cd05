package client

import (
	"context"
	"encoding/base64"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// An Authorization is a question: may this agent do this?
type Authorization struct {
	Agent  string
	Action protocol.Action
	// Credential is the document that the agent presents. Without one, all that it holds are tried.
	Credential []byte
	// Principal, if set, is the only agent that the authorization may lead back to.
	Principal string
}

// A Transaction is an authorization, with what the verifier asks of the agent's record.
type Transaction struct {
	Authorization
	MinScore, MinRootedScore float64
	// MinInteractions counts complete ones, and defaults to 1.
	MinInteractions *int
}

// VerifyCredential checks a credential or an envelope that someone presents.
func (c *Client) VerifyCredential(ctx context.Context, document []byte) (*Verdict, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.VerifyCredential(ctx, c.repeatable(), text)
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.VerifyCredential), nil
}

// VerifyInteraction checks a proof that someone presents and, unless it is nil, that the evidence
// has the proof's hash.
func (c *Client) VerifyInteraction(ctx context.Context, document, evidence []byte) (*Verdict, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	input := gql.VerifyInteractionInput{Document: text}
	if evidence != nil {
		input.Evidence = new(base64.StdEncoding.EncodeToString(evidence))
	}
	resp, err := gql.VerifyInteraction(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.VerifyInteraction), nil
}

// VerifyHistory checks an agent's record: its interactions, endorsements, violations and cluster.
func (c *Client) VerifyHistory(ctx context.Context, agent string, minInteractions int) (*Verdict, error) {
	resp, err := gql.VerifyHistory(ctx, c.repeatable(), gql.VerifyHistoryInput{Agent: agent, MinInteractions: minInteractions})
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.VerifyHistory), nil
}

// VerifyAuthorization checks that an agent is authorised for an action. It does not show that the
// agent is who is asking.
func (c *Client) VerifyAuthorization(ctx context.Context, a Authorization) (*Verdict, error) {
	input, err := a.input()
	if err != nil {
		return nil, err
	}
	resp, err := gql.VerifyAuthorization(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.VerifyAuthorization), nil
}

// VerifyTransaction checks identity, authorization, score, history and rate limits, in that order. A
// pass spends the envelope's quota.
func (c *Client) VerifyTransaction(ctx context.Context, t Transaction, answer Answer) (*Verdict, error) {
	input, err := t.input()
	if err != nil {
		return nil, err
	}
	resp, err := gql.VerifyTransaction(ctx, c.once(), gql.VerifyTransactionInput{Transaction: input, Nonce: answer.Nonce, Signature: answer.Signature})
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.VerifyTransaction), nil
}

// CheckTransaction is a dry run of [Client.VerifyTransaction]: it takes no answer and spends no quota.
func (c *Client) CheckTransaction(ctx context.Context, t Transaction) (*Verdict, error) {
	input, err := t.input()
	if err != nil {
		return nil, err
	}
	resp, err := gql.CheckTransaction(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.CheckTransaction), nil
}

func (a Authorization) input() (input gql.VerifyAuthorizationInput, err error) {
	input = gql.VerifyAuthorizationInput{Agent: a.Agent, Action: actionInput(a.Action), Principal: a.Principal}
	if a.Credential != nil {
		input.Credential, err = quoted(a.Credential)
	}
	return input, err
}

func (t Transaction) input() (gql.TransactionInput, error) {
	a, err := t.Authorization.input()
	return gql.TransactionInput{
		Agent: a.Agent, Action: a.Action, Credential: a.Credential, Principal: a.Principal,
		MinScore: t.MinScore, MinRootedScore: t.MinRootedScore, MinInteractions: t.MinInteractions,
	}, err
}

func actionInput(a protocol.Action) gql.ActionInput {
	input := gql.ActionInput{Permission: a.Permission, Vertical: a.Vertical, Currency: a.Currency, Country: a.Country}
	if a.Amount != nil {
		input.Amount = a.Amount.String()
	}
	if a.Address.IsValid() {
		input.Address = a.Address.String()
	}
	return input
}
