package rest

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
)

// summariseIPR describes a record as a list shows it. Its anchor is nil only if
// someone has tampered with the database.
func summariseIPR(row *ent.IPR, a *anchor.Anchor) object {
	status := anchor.Pending
	if a != nil {
		status = a.Status()
	}
	return object{
		"ipr_id": row.ID, "output_hash": row.OutputHash, "output_type": row.OutputType, "confidence": row.Confidence,
		"produced_at": row.ProducedAt.UTC(), "anchor_status": word(status), "void": row.VoidedAt != nil,
	}
}

// describeIPR holds all that it takes to check a record without this server.
func (s *Server) describeIPR(ctx context.Context, row *ent.IPR) (object, error) {
	authors, err := s.Roster.ByID(ctx, []uuid.UUID{row.AgentID})
	if err != nil {
		return nil, err
	}
	anchors, err := s.Anchors.Of(ctx, []uuid.UUID{row.ID})
	if err != nil {
		return nil, err
	}
	reply := summariseIPR(row, anchors[row.ID])
	reply["agent_did"], reply["confidence_basis"] = authors[row.AgentID].Did, row.ConfidenceBasis
	if json.Valid(row.Document) { // A damaged record must still get its verdict.
		reply["record"] = json.RawMessage(row.Document)
	}
	if row.OutcomeAt != nil {
		reply["outcome"] = object{
			"outcome_hash": row.OutcomeHash, "outcome_correct": row.OutcomeCorrect, "reported_at": row.OutcomeAt.UTC(), "self_reported": true,
		}
	}
	return reply, s.addAnchor(ctx, reply, anchors[row.ID])
}

func (s *Server) addAnchor(ctx context.Context, reply object, a *anchor.Anchor) (err error) {
	reply["anchor_tx"], reply["anchor_block"], reply["merkle_proof"] = nil, nil, nil
	if a == nil {
		return nil
	}
	tx := a.Transaction()
	if tx == nil {
		reply["pending_reason"] = a.Reason()
		return nil
	}
	reply["anchor_tx"], reply["anchor_block"], reply["anchor"] = tx.Hash, tx.BlockNumber, tx
	reply["merkle_proof"], err = s.Anchors.Proof(ctx, a)
	return err
}
