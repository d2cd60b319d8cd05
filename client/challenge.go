package client

import (
	"context"
	"encoding/hex"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Challenge is a nonce for one agent to sign, once and within five minutes.
type Challenge struct {
	// Nonce is 32 bytes in hex.
	Nonce     string    `json:"nonce"`
	ExpiresAt time.Time `json:"expiresAt"`
}

// An Answer is what an agent hands back to the verifier that challenged it.
type Answer struct {
	Nonce     string `json:"nonce"`
	Signature string `json:"signature"`
}

// IssueChallenge starts the verification of an agent's identity. Hand the nonce to whoever claims to
// be that agent.
func (c *Client) IssueChallenge(ctx context.Context, agent string) (*Challenge, error) {
	resp, err := gql.IssueChallenge(ctx, c.repeatable(), gql.AgentInput{Agent: agent})
	if err != nil {
		return nil, err
	}
	return new(Challenge(resp.IssueChallenge)), nil
}

// AnswerChallenge signs a nonce, with no server. It refuses any that could mean something else.
func AnswerChallenge(key protocol.PrivateKey, nonce string) (Answer, error) {
	raw, err := hex.DecodeString(nonce)
	if err != nil {
		return Answer{}, badInput("nonce", "must be 64 hex digits")
	}
	signature, err := key.AnswerChallenge(raw)
	if err != nil {
		return Answer{}, unsigned(err)
	}
	return Answer{Nonce: nonce, Signature: signature.String()}, nil
}

// VerifyIdentity checks that whoever answered a challenge holds the agent's current key.
func (c *Client) VerifyIdentity(ctx context.Context, agent string, answer Answer) (*Verdict, error) {
	resp, err := gql.VerifyIdentity(ctx, c.once(), gql.VerifyIdentityInput{Agent: agent, Nonce: answer.Nonce, Signature: answer.Signature})
	if err != nil {
		return nil, err
	}
	return toVerdict(resp.VerifyIdentity), nil
}
