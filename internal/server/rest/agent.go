package rest

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/protocol"
)

// subject returns the agent that the path names.
func (s *Server) subject(ctx context.Context, c *call) (*ent.Agent, error) {
	return s.Roster.Require(ctx, "did", c.PathValue("did"))
}

func (s *Server) resolve(ctx context.Context, c *call) (any, error) {
	a, err := s.subject(ctx, c)
	if err != nil {
		return nil, err
	}
	documents, err := s.Roster.Documents(ctx, []uuid.UUID{a.ID})
	return documents[a.ID], err
}

func (s *Server) register(ctx context.Context, c *call) (any, error) {
	voucher := c.Header.Get("X-API-Key")
	if voucher == "" {
		return nil, fault.Unauthenticated("send a voucher as X-API-Key; the operator or any agent can issue one")
	}
	// The document may stand alone, with the proof as one more of its fields.
	var body struct {
		*protocol.DIDDocument
		Wrapped *protocol.DIDDocument `json:"did_document"`
		Proof   string                `json:"proof"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	document := cmp.Or(body.Wrapped, body.DIDDocument)
	if err := cmp.Or(require("did_document", document != nil), require("proof", body.Proof != "")); err != nil {
		return nil, err
	}
	key, err := firstKey(document)
	if err != nil {
		return nil, err
	}
	enrolled, err := s.Roster.Register(ctx, agent.Application{PublicKey: key.String(), VoucherCode: voucher, Proof: body.Proof})
	if refusal, ok := errors.AsType[*fault.Error](err); ok && refusal.Code == fault.CodeBadUserInput && strings.HasPrefix(refusal.Reason, "VOUCHER_") {
		return nil, fault.Unauthenticated("%s", refusal.Message).Because(refusal.Reason)
	}
	if err != nil {
		return nil, err
	}
	a := enrolled.Agent
	return created{object{
		"did": a.Did, "fingerprint": a.Fingerprint, "public_key": a.PublicKey,
		"client_id": enrolled.ClientID, "client_secret": enrolled.ClientSecret,
	}}, nil
}

// firstKey refuses a document with rotations, of which it holds no proof.
func firstKey(document *protocol.DIDDocument) (protocol.PublicKey, error) {
	key, err := document.Key()
	if err := cmp.Or(document.Validate(), err); err != nil {
		return key, fault.Invalid("did_document", "the DID document is invalid: %.300v", err).Because("INVALID_DOCUMENT")
	}
	if key.ID().DID() != document.ID {
		return key, fault.Invalid("did_document", "register with the key that the DID derives from, and rotate it afterwards").Because("INVALID_DOCUMENT")
	}
	return key, nil
}
