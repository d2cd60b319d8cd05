package client

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

// RenewCredential signs and submits a copy of a credential that the caller issued, which lasts as long
// from now as the old one did. The old one stays valid until it expires.
//
// The text comes from the server, so it is copied only if one of the caller's own keys signed it.
func (c *Client) RenewCredential(ctx context.Context, key protocol.PrivateKey, id string) (*Credential, error) {
	signer, err := c.Signer(ctx, key)
	if err != nil {
		return nil, err
	}
	me, err := c.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	record, err := c.Credential(ctx, id)
	if err != nil {
		return nil, err
	}
	old, err := protocol.ParseCredential(record.Document)
	if err != nil {
		return nil, fmt.Errorf("the server sent something other than a credential, so it was not signed: %w", err)
	}
	if old.Issuer != signer.DID {
		return nil, &Error{Code: CodeForbidden, Message: "only its issuer can renew a credential; its holder can request a renewal"}
	}
	if record.Status == CredentialRevoked {
		// It may be a thief's work, and a copy would bring that back under the good key.
		return nil, &Error{Code: CodeConflict, Message: "this credential is revoked; issue a new one"}
	}
	if !slices.ContainsFunc(ownKeys(signer, me.Keys), old.SignedBy) {
		return nil, errors.New("the server sent a credential that none of your keys signed, so it was not renewed")
	}
	renewed, err := signer.Renew(old, time.Now())
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitCredential(ctx, renewed.Bytes(), SubmitOptions{Renews: id})
}

// ownKeys follows the rotations back from the signer's key, for as long as each key has signed for
// the one before it. A server thus can't slip a key of its own into the history.
func ownKeys(signer protocol.Signer, history []AgentKey) []protocol.PublicKey {
	keys := []protocol.PublicKey{signer.Key.Public()}
	for i := len(history) - 1; i > 0; i-- {
		later := keys[len(keys)-1]
		earlier, keyErr := protocol.ParsePublicKey(history[i-1].PublicKey)
		signature, signatureErr := protocol.ParseSignature(history[i].NewKeySignature)
		if keyErr != nil || signatureErr != nil || !later.Verify(protocol.RotationMessage(signer.DID, earlier, later), signature) {
			break
		}
		keys = append(keys, earlier)
	}
	return keys
}
