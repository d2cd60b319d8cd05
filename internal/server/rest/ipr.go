package rest

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/ipr"
	"github.com/exuvia-dev/exuvia/protocol"
)

// iprID takes a malformed id for one that nothing has.
func (c *call) iprID() uuid.UUID {
	id, err := uuid.Parse(c.PathValue("ipr_id"))
	if err != nil {
		return uuid.Nil
	}
	return id
}

func (s *Server) submitIPR(ctx context.Context, c *call) (any, error) {
	submission, err := s.Archive.Submit(ctx, c.body)
	if err != nil {
		return nil, err
	}
	id := submission.IPR.ID
	if !submission.Duplicate {
		return created{object{
			"ipr_id": id, "accepted": true, "anchor_status": word(anchor.Pending),
			"message": fmt.Sprintf("The record goes into a batch for anchoring within %g seconds.", s.AnchorInterval.Seconds()),
		}}, nil
	}
	earlier, err := s.describeIPR(ctx, submission.IPR)
	return object{
		"ipr_id": id, "accepted": false, "duplicate": true, "existing_anchor_tx": earlier["anchor_tx"],
		"message": "You have a record of this output already.",
	}, err
}

func (s *Server) ipr(ctx context.Context, c *call) (any, error) {
	row, err := s.Archive.Get(ctx, c.iprID())
	if err != nil || row == nil {
		return nil, cmp.Or(err, error(fault.NotFound("IPR").At("ipr_id")))
	}
	return s.describeIPR(ctx, row)
}

func (s *Server) listIPRs(ctx context.Context, c *call) (any, error) {
	number, badPage := c.number("page", 1, math.MaxInt32)
	size, badLimit := c.number("limit", 20, s.longestPage())
	a, err := s.subject(ctx, c)
	if err := cmp.Or(badPage, badLimit, err); err != nil {
		return nil, err
	}
	rows, total, err := s.Archive.Slice(ctx, a.ID, (number-1)*size, size)
	if err != nil {
		return nil, err
	}
	anchors, err := s.Anchors.Of(ctx, store.Pluck(rows, func(r *ent.IPR) uuid.UUID { return r.ID }))
	records := make([]object, len(rows))
	for i, row := range rows {
		records[i] = summariseIPR(row, anchors[row.ID])
	}
	return object{"agent_did": a.Did, "total": total, "page": number, "limit": size, "records": records}, err
}

func (s *Server) checkIPR(ctx context.Context, c *call) (any, error) {
	check, err := s.Archive.Check(ctx, c.iprID())
	if err != nil {
		return nil, err
	}
	reply := object{
		"ipr_id": c.iprID(), "db_status": word(check.DatabaseStatus), "chain_status": word(check.ChainStatus), "discrepancy": check.Discrepancy,
	}
	if check.Details != nil {
		reply["details"] = check.Details
	}
	return reply, nil
}

func (s *Server) verifyIPR(ctx context.Context, c *call) (any, error) {
	var body struct {
		AgentID    string `json:"agent_id"`
		AgentDID   string `json:"agent_did"`
		OutputHash string `json:"output_hash"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	author := cmp.Or(body.AgentID, body.AgentDID)
	if _, err := protocol.ParseRef(author); err != nil {
		return nil, fault.Invalid("agent_id", "agent_id or agent_did must name an agent: %v", err)
	}
	v, err := s.Archive.Verify(ctx, author, body.OutputHash)
	if err != nil {
		return nil, err
	}
	reply := object{}
	if v.IPR != nil {
		if reply, err = s.describeIPR(ctx, v.IPR); err != nil {
			return nil, err
		}
	}
	if reply["verified"] = v.Verified; !v.Verified {
		reply["reason"], reply["message"] = v.Reason, v.Message
	}
	return reply, nil
}

func (s *Server) reportOutcome(ctx context.Context, c *call) (any, error) {
	var body struct {
		Hash    string `json:"outcome_hash"`
		Correct *bool  `json:"outcome_correct"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	if err := require("outcome_correct", body.Correct != nil); err != nil {
		return nil, err
	}
	row, err := s.Archive.Report(ctx, ipr.Outcome{ID: c.iprID(), OutcomeHash: body.Hash, Correct: *body.Correct})
	if err != nil {
		return nil, err
	}
	calibrations, err := s.Archive.Calibrations(ctx, []uuid.UUID{row.AgentID})
	if err != nil {
		return nil, err
	}
	calibration := calibrations[row.AgentID]
	return object{
		"recorded": true, "calibration_updated": row.VoidedAt == nil, "self_reported": true,
		"calibration_score": calibration.Accuracy(), "confidence_inflation": calibration.Inflated(),
	}, nil
}

func (s *Server) iprStats(ctx context.Context, _ *call) (any, error) {
	stats, err := s.Archive.Stats(ctx)
	if err != nil {
		return nil, err
	}
	return object{
		"total_iprs": stats.Total, "anchored": stats.Anchored, "pending": stats.Pending,
		"failed":        0, // An anchor is tried until it works.
		"unique_agents": stats.Agents, "avg_confidence": stats.AverageConfidence,
	}, nil
}
