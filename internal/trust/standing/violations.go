package standing

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/violation"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
	"github.com/exuvia-dev/exuvia/protocol"
)

const descriptionLength = 2000

// Charge describes a violation to record.
type Charge struct {
	Agent          string
	Type           string
	Severity       string
	Penalty        *float64
	Description    string
	EvidenceHash   *string
	IdempotencyKey *string
}

// RecordViolation has the registry sign a violation and count it.
func (b *Board) RecordViolation(ctx context.Context, charge Charge) (*ent.Violation, error) {
	offender, err := b.Agents.Require(ctx, "agent", charge.Agent)
	if err != nil {
		return nil, err
	}
	id := uuid.Must(uuid.NewV7())
	record := protocol.Violation{ID: id.String(), AgentDID: offender.Did, RecordedAt: b.DB.Now(), RecordedBy: b.Registrar.DID}
	if err := charge.describe(&record); err != nil {
		return nil, err
	}
	document, err := b.Registrar.SignViolation(record)
	if wrong, ok := errors.AsType[*protocol.FieldError](err); ok {
		return nil, fault.Invalid(strings.TrimPrefix(wrong.Field, "violation_"), "%v", wrong)
	}
	if err != nil {
		return nil, err
	}
	attempt, err := store.NewAttempt(charge.IdempotencyKey, offender.ID, record.Type, record.Severity, record.Penalty, record.Description, record.Evidence)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, b.DB, func(ctx context.Context) (*ent.Violation, error) {
		if earlier, err := b.repeated(ctx, attempt); earlier != nil || err != nil {
			return earlier, err
		}
		if err := recount.Request(ctx, b.DB, record.RecordedAt.Add(PenaltyPeriod)); err != nil {
			return nil, err
		}
		return b.DB.Ent(ctx).Violation.Create().
			SetID(id).SetAgentID(offender.ID).SetType(record.Type).SetSeverity(charge.Severity).SetPenalty(record.Penalty.InexactFloat64()).
			SetDescription(record.Description).SetDocument(document.Bytes()).SetCreatedAt(record.RecordedAt).
			SetNillableIdempotencyKey(attempt.Key).SetInputHash(attempt.Hash).Save(ctx)
	})
}

func (c Charge) describe(record *protocol.Violation) error {
	if err := cmp.Or(limit.Name("type", c.Type), limit.Required("description", c.Description, descriptionLength)); err != nil {
		return err
	}
	record.Type, record.Description, record.Severity = c.Type, c.Description, protocol.Severity(strings.ToLower(c.Severity))
	if record.Penalty, _, _ = record.Severity.Range(); c.Penalty != nil {
		record.Penalty = decimal.NewFromFloat(*c.Penalty)
	}
	if c.EvidenceHash != nil {
		hash, err := protocol.ParseHash(*c.EvidenceHash)
		if err != nil {
			return fault.Invalid("evidenceHash", "evidenceHash: %v", err)
		}
		record.Evidence = &hash
	}
	return nil
}

func (b *Board) repeated(ctx context.Context, attempt store.Attempt) (*ent.Violation, error) {
	return store.Earlier(ctx, b.DB, attempt, "violation", func(key string) (*ent.Violation, error) {
		return b.DB.Ent(ctx).Violation.Query().Where(violation.IdempotencyKey(key)).Only(ctx)
	}, func(row *ent.Violation) []byte { return row.InputHash })
}

// Violation returns the violation with this id, or nil.
func (b *Board) Violation(ctx context.Context, id uuid.UUID) (*ent.Violation, error) {
	return store.Optional(b.DB.Ent(ctx).Violation.Get(ctx, id))
}

// Violations returns a page of each agent's violations.
func (b *Board) Violations(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*ent.Violation], error) {
	return page.List[*ent.Violation]{
		DB: b.DB, Table: violation.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Violation, error) {
			return b.DB.Ent(ctx).Violation.Query().Where(p).All(ctx)
		},
		Key: func(v *ent.Violation) page.Key { return page.Key{CreatedAt: v.CreatedAt, ID: v.ID, Parent: v.AgentID} },
	}.Pages(ctx, violation.FieldAgentID, agents, request)
}
