package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Signer returns what signs documents in the caller's name, for those that no method here writes.
// The key must be the caller's current one.
func (c *Client) Signer(ctx context.Context, key protocol.PrivateKey) (protocol.Signer, error) {
	resp, err := gql.ViewerDocument(ctx, c.repeatable())
	if err != nil {
		return protocol.Signer{}, err
	}
	if resp.Viewer == nil {
		return protocol.Signer{}, notSignedIn()
	}
	var document protocol.DIDDocument
	if err := json.Unmarshal(resp.Viewer.DidDocument, &document); err != nil {
		return protocol.Signer{}, fmt.Errorf("decode the DID document: %w", err)
	}
	signer, err := document.Signer(key)
	if err != nil {
		return protocol.Signer{}, unsigned(err)
	}
	return signer, nil
}

// did spells an agent's name as documents must. Only a public key takes a request, since it no longer
// yields the DID once it is the key of a rotation.
func (c *Client) did(ctx context.Context, agent string) (string, error) {
	ref, err := protocol.ParseRef(agent)
	if err != nil {
		return "", &Error{Code: CodeBadUserInput, Field: "agent", Message: err.Error(), cause: err}
	}
	if ref.Key == nil {
		return ref.ID.DID(), nil
	}
	found, err := c.Agent(ctx, agent)
	if err != nil {
		return "", err
	}
	return found.DID, nil
}

// unsigned reports a document that package protocol would not sign, as the server would have.
func unsigned(err error) error {
	e := &Error{Code: CodeBadUserInput, Message: err.Error(), cause: err}
	if wrong, ok := errors.AsType[*protocol.FieldError](err); ok {
		e.Field = wrong.Field
	}
	if refusal, ok := errors.AsType[*protocol.Refusal](err); ok {
		e.Reason = refusal.Reason
	}
	return e
}

// quoted wraps a document in a JSON string, so that nothing on the way respells it.
func quoted(document []byte) (json.RawMessage, error) {
	if err := checkString(string(document), "document"); err != nil {
		return nil, err
	}
	return json.Marshal(string(document))
}
