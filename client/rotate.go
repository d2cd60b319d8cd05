package client

import (
	"context"
	"errors"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Recovery is an agent with the credentials that replace its lost ones.
type Recovery struct {
	Agent       Agent       `json:"agent"`
	Credentials Credentials `json:"credentials"`
	// Kratos is nil where Ory Kratos does not run.
	Kratos *KratosRecovery `json:"kratos,omitempty"`
}

// A KratosRecovery is a one-time code that Ory Kratos trades for a session.
type KratosRecovery struct {
	Code      string    `json:"code"`
	FlowURL   string    `json:"flowUrl"`
	ExpiresAt time.Time `json:"expiresAt"`
}

// RotateSecret replaces the caller's client credentials, and ends the old ones and their tokens. A
// client that was made with the old ones goes on with the new.
func (c *Client) RotateSecret(ctx context.Context) (*Credentials, error) {
	resp, err := gql.RotateClientSecret(ctx, c.once())
	if err != nil {
		return nil, err
	}
	credentials := Credentials{resp.RotateClientSecret.ClientId, resp.RotateClientSecret.ClientSecret}
	if c.tokens != nil {
		c.tokens.replace(credentials)
	}
	return &credentials, nil
}

// RotateKey replaces the caller's signing key. Its DID, fingerprint and credentials stay.
//
// Store both keys before calling. If the reply is lost, [Client.Viewer] tells which is current.
func (c *Client) RotateKey(ctx context.Context, oldKey, newKey protocol.PrivateKey) (*Agent, error) {
	agent, err := c.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	c.keys.follow(newKey)
	message := protocol.RotationMessage(agent.DID, oldKey.Public(), newKey.Public())
	resp, err := gql.RotateKey(ctx, c.once(), gql.RotateKeyInput{
		NewPublicKey:    newKey.Public().String(),
		OldKeySignature: oldKey.Sign(message).String(),
		NewKeySignature: newKey.Sign(message).String(),
	})
	if err != nil {
		return nil, err
	}
	return new(toAgent(resp.RotateKey.Agent)), nil
}

// Recover gets new credentials for the agent whose current key this is. It ends the old
// credentials, their tokens and all the agent's API keys, so never call it just because a request
// was refused: two processes that did so would keep evicting each other.
func (c *Client) Recover(ctx context.Context, key protocol.PrivateKey) (*Recovery, error) {
	c = c.anonymous()
	asked, err := gql.RequestRecovery(ctx, c.repeatable(), gql.RequestRecoveryInput{PublicKey: key.Public().String()})
	if err != nil {
		return nil, err
	}
	challenge := asked.RequestRecovery.Challenge
	if named, err := protocol.ParseRecoveryChallenge(challenge); err != nil || named != key.Public() {
		return nil, errors.New("the server sent something other than a recovery challenge for this key, so it was not signed")
	}
	resp, err := gql.Recover(ctx, c.once(), gql.RecoverInput{Challenge: challenge, Signature: key.Sign([]byte(challenge)).String()})
	if err != nil {
		return nil, err
	}
	r := resp.Recover
	recovery := &Recovery{Agent: toAgent(r.Agent), Credentials: Credentials{r.ClientId, r.ClientSecret}}
	if k := r.KratosRecovery; k != nil {
		recovery.Kratos = &KratosRecovery{Code: k.Code, FlowURL: k.FlowUrl, ExpiresAt: k.ExpiresAt}
	}
	return recovery, nil
}
