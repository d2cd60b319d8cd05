package rest

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
)

func (s *Server) submitInteraction(ctx context.Context, c *call) (any, error) {
	row, err := s.Book.Submit(ctx, c.body)
	if err != nil {
		return nil, err
	}
	return created{object{
		"id": row.ID, "hash": row.Hash, "evidence_hash": row.EvidenceHash, "status": word(s.Book.Status(row)),
		"interaction_proof": json.RawMessage(row.Document),
	}}, nil
}

func (s *Server) endorse(ctx context.Context, c *call) (any, error) {
	row, err := s.Vault.Endorse(ctx, c.body)
	if err != nil {
		return nil, err
	}
	described, err := s.describeEndorsements(ctx, []*ent.Endorsement{row})
	if err != nil {
		return nil, err
	}
	return created{described[0]}, nil
}

func (s *Server) endorsementsReceived(ctx context.Context, c *call) (any, error) {
	return s.endorsements(ctx, c, explore.Received)
}

func (s *Server) endorsementsGiven(ctx context.Context, c *call) (any, error) {
	return s.endorsements(ctx, c, explore.Given)
}

func (s *Server) endorsements(ctx context.Context, c *call, direction explore.Direction) (any, error) {
	request, err := s.paging(c, mostListed)
	if err != nil {
		return nil, err
	}
	a, err := s.subject(ctx, c)
	if err != nil {
		return nil, err
	}
	pages, err := s.Explorer.Endorsements(ctx, []uuid.UUID{a.ID}, direction, false, request)
	if err != nil {
		return nil, err
	}
	described, err := s.describeEndorsements(ctx, pages[a.ID].Nodes())
	if err != nil {
		return nil, err
	}
	return paged(ctx, pages[a.ID], object{"did": a.Did, "agent_did": a.Did, "endorsements": described})
}

// describeEndorsements gives everyone the edge. The credential, which holds the
// comment and the evidence, goes to those whom the disclosure rule allows.
func (s *Server) describeEndorsements(ctx context.Context, rows []*ent.Endorsement) ([]object, error) {
	var parties []uuid.UUID
	for _, e := range rows {
		parties = append(parties, e.IssuerID, e.SubjectID)
	}
	agents, err := s.Roster.ByID(ctx, parties)
	if err != nil {
		return nil, err
	}
	disclosed, err := s.Vault.ByID(ctx, store.Pluck(rows, func(e *ent.Endorsement) uuid.UUID { return e.CredentialID }))
	described := make([]object, len(rows))
	for i, e := range rows {
		described[i] = object{
			"id": e.ID, "endorser_did": agents[e.IssuerID].Did, "endorsed_did": agents[e.SubjectID].Did,
			"skill": e.Skill, "vertical": e.Vertical, "confidence": e.Confidence, "status": word(s.Vault.Status(e.RevokedAt, e.ExpiresAt)),
			"issued_at": e.CreatedAt.UTC(), "expires_at": e.ExpiresAt.UTC(),
		}
		if credential := disclosed[e.CredentialID]; credential != nil {
			described[i]["credential"] = json.RawMessage(credential.Document)
		}
	}
	return described, err
}
