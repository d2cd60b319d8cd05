package rest

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// credential reads the body of /vc/issue: a signed document, alone or wrapped.
func (c *call) credential() (document []byte, renews *uuid.UUID, err error) {
	var wrapper struct {
		Credential json.RawMessage `json:"credential"`
		Renews     json.RawMessage `json:"renews"`
		Proof      json.RawMessage `json:"proof"`
	}
	if err := c.decode(&wrapper); err != nil {
		return nil, nil, err
	}
	if wrapper.Credential == nil || wrapper.Proof != nil {
		return c.body, nil, nil
	}
	if wrapper.Renews != nil && json.Unmarshal(wrapper.Renews, &renews) != nil {
		return nil, nil, fault.Invalid("renews", "renews must be the id that this route returned for an earlier credential")
	}
	return wrapper.Credential, renews, nil
}

func (s *Server) issue(ctx context.Context, c *call) (any, error) {
	document, renews, err := c.credential()
	if err != nil {
		return nil, err
	}
	row, fresh, err := s.Vault.IssueOnce(ctx, document, renews)
	if err != nil {
		return nil, err
	}
	reply := object{
		"id": row.ID, "credential_id": row.DocumentID, "hash": row.Hash, "type": row.Type,
		"status": word(s.Vault.Status(row.RevokedAt, row.ExpiresAt)), "expires_at": row.ExpiresAt.UTC(),
		"credential": json.RawMessage(row.Document),
	}
	if fresh {
		return created{reply}, nil
	}
	return reply, nil
}

func (s *Server) revocationList(ctx context.Context, c *call) (any, error) {
	list, err := s.Vault.RevocationList(ctx, c.PathValue("issuer_did"))
	if err != nil {
		return nil, err
	}
	return json.RawMessage(list.Bytes()), nil
}
