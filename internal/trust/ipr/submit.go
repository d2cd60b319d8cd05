package ipr

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/ipr"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
	"github.com/exuvia-dev/exuvia/protocol"
)

// mostInADay bounds what one agent's records can cost the operator in fees.
const mostInADay = 10_000

// Submission is the result of submitting a record.
type Submission struct {
	IPR *ent.IPR
	// Duplicate says that IPR is the agent's earlier record of the same output.
	Duplicate bool
}

// Submit records what the caller has signed, and queues it for anchoring.
func (a *Archive) Submit(ctx context.Context, document []byte) (*Submission, error) {
	record, err := agent.ParseDocument("document", document, protocol.ParseIPR)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, a.DB, func(ctx context.Context) (*Submission, error) {
		me, err := a.Agents.HoldSigner(ctx)
		if err != nil {
			return nil, err
		}
		if record.AgentDID != me.Did {
			return nil, fault.Forbidden("an agent may submit only its own records; agent_did must be %s", me.Did).At("document.agent_did")
		}
		if !record.SignedBy(me.Key) {
			return nil, fault.Invalid("document.agent_signature",
				"agent_signature is not your current key's signature of the record in JCS without that field").Because("WRONG_SIGNATURE")
		}
		if earlier, err := a.ofOutput(ctx, me.ID, record.OutputHash); earlier != nil || err != nil {
			return &Submission{IPR: earlier, Duplicate: true}, err
		}
		if err := a.admit(ctx, me.ID, record); err != nil {
			return nil, err
		}
		row, err := a.file(ctx, me, record)
		return &Submission{IPR: row}, err
	})
}

func (a *Archive) ofOutput(ctx context.Context, agent uuid.UUID, output protocol.Hash) (*ent.IPR, error) {
	return store.Optional(a.DB.Ent(ctx).IPR.Query().Where(ipr.AgentID(agent), ipr.OutputHash(output.String())).Only(ctx))
}

func (a *Archive) admit(ctx context.Context, agent uuid.UUID, record *protocol.IPR) error {
	now := a.DB.Now()
	if record.ProducedAt.After(now.Add(protocol.ClockSkew)) {
		return fault.Invalid("document.produced_at", "produced_at is in the future; the server's time is %s", now.Format(time.RFC3339))
	}
	today, err := a.DB.Ent(ctx).IPR.Query().Where(ipr.AgentID(agent), ipr.CreatedAtGT(now.Add(-24*time.Hour))).Count(ctx)
	if err == nil && today >= mostInADay {
		return fault.TooMuch("document", "an agent may submit %d records in 24 hours", mostInADay).Because("IPR_RATE")
	}
	return err
}

func (a *Archive) file(ctx context.Context, me *agent.Held, record *protocol.IPR) (*ent.IPR, error) {
	create := a.DB.Ent(ctx).IPR.Create().
		SetAgentID(me.ID).SetKeyID(me.KeyID).SetDocument(record.Bytes()).SetHash(record.Hash().String()).
		SetOutputHash(record.OutputHash.String()).SetOutputType(record.OutputType).SetConfidence(record.Confidence.InexactFloat64()).
		SetProducedAt(storedTime(record)).SetCreatedAt(a.DB.Now())
	if record.ConfidenceBasis != "" {
		create.SetConfidenceBasis(record.ConfidenceBasis)
	}
	if record.AAERef != nil {
		create.SetAaeRef(record.AAERef.String())
	}
	row, err := create.Save(ctx)
	if err != nil {
		return nil, err
	}
	if err := anchor.Add(ctx, a.DB, leaf.KindIPR, row.ID, record.Hash()); err != nil {
		return nil, err
	}
	return row, audit.Write(ctx, a.DB, audit.Record{Action: audit.IPRSubmitted, Owner: me.ID, Object: &row.ID})
}

func storedTime(record *protocol.IPR) time.Time {
	return record.ProducedAt.UTC().Truncate(time.Microsecond)
}

// Outcome is an agent's own word on how one of its outputs turned out.
type Outcome struct {
	ID          uuid.UUID
	OutcomeHash string
	Correct     bool
}

// Report gives one of the caller's records its one outcome.
func (a *Archive) Report(ctx context.Context, outcome Outcome) (*ent.IPR, error) {
	hash, err := agent.ParseHash("outcomeHash", outcome.OutcomeHash)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, a.DB, func(ctx context.Context) (*ent.IPR, error) {
		row, err := a.DB.Ent(ctx).IPR.Query().Where(ipr.ID(outcome.ID), store.Locked).Only(ctx)
		switch {
		case ent.IsNotFound(err):
			return nil, fault.NotFound("IPR").At("id")
		case err != nil:
			return nil, err
		case row.AgentID != caller.From(ctx).AgentID:
			return nil, fault.Forbidden("only the agent that submitted a record may report its outcome")
		case row.OutcomeAt != nil:
			return nil, fault.Conflict("this record has its outcome, which can't be changed").Because("OUTCOME_RECORDED")
		}
		if err := recount.Request(ctx, a.DB); err != nil {
			return nil, err
		}
		if err := audit.Write(ctx, a.DB, audit.Record{Action: audit.OutcomeReported, Owner: row.AgentID, Object: &row.ID}); err != nil {
			return nil, err
		}
		return a.DB.Ent(ctx).IPR.UpdateOne(row).
			SetOutcomeHash(hash.String()).SetOutcomeCorrect(outcome.Correct).SetOutcomeAt(a.DB.Now()).Save(ctx)
	})
}
