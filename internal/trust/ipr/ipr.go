// Package ipr keeps Interaction Proof Records: an agent's signed word that it
// produced an output, and how sure of it it was. Records are public. They hold
// hashes of outputs, never the outputs.
package ipr

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/ipr"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// Page is a page of records.
type Page = page.Page[*ent.IPR]

// Archive holds the records.
type Archive struct {
	DB      *store.DB
	Agents  *agent.Registry
	Anchors *anchor.Ledger
}

// Get returns a record, or nil.
func (a *Archive) Get(ctx context.Context, id uuid.UUID) (*ent.IPR, error) {
	return store.Optional(a.DB.Ent(ctx).IPR.Get(ctx, id))
}

// Of returns a page of each agent's records.
func (a *Archive) Of(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*Page, error) {
	return page.List[*ent.IPR]{
		DB: a.DB, Table: ipr.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.IPR, error) {
			return a.DB.Ent(ctx).IPR.Query().Where(p).All(ctx)
		},
		Key: func(r *ent.IPR) page.Key { return page.Key{CreatedAt: r.CreatedAt, ID: r.ID, Parent: r.AgentID} },
	}.Pages(ctx, ipr.FieldAgentID, agents, request)
}

// Slice returns an agent's records by position, newest first, and counts them all.
func (a *Archive) Slice(ctx context.Context, agent uuid.UUID, offset, limit int) (rows []*ent.IPR, total int, err error) {
	query := a.DB.Ent(ctx).IPR.Query().Where(ipr.AgentID(agent))
	if total, err = query.Clone().Count(ctx); err != nil {
		return nil, 0, err
	}
	rows, err = query.Order(ent.Desc(ipr.FieldCreatedAt, ipr.FieldID)).Offset(offset).Limit(limit).All(ctx)
	return rows, total, err
}

// VoidSignedBy voids the records that were received from a key since a moment,
// and counts them.
func (a *Archive) VoidSignedBy(ctx context.Context, key *ent.AgentKey, since time.Time) (int, error) {
	voided, err := a.DB.Ent(ctx).IPR.Update().
		Where(ipr.AgentID(key.AgentID), ipr.KeyID(key.ID), ipr.CreatedAtGTE(since), ipr.VoidedAtIsNil()).SetVoidedAt(a.DB.Now()).Save(ctx)
	if err != nil || voided == 0 {
		return 0, err
	}
	return voided, recount.Request(ctx, a.DB)
}

// Stats are figures about all records.
type Stats struct {
	Total, Anchored, Pending, Void, Agents int
	AverageConfidence                      float64
}

// withAnchors is the records, as r, beside their batches, as b.
const withAnchors = `iprs r LEFT JOIN leaves l ON l.subject_id = r.id LEFT JOIN batches b ON b.id = l.batch_id`

// Stats counts the records of the whole network.
func (a *Archive) Stats(ctx context.Context) (*Stats, error) {
	var s Stats
	err := a.DB.Each(ctx, `
		SELECT count(*), count(b.block_time), count(r.voided_at), count(DISTINCT r.agent_id),
			coalesce(round(avg(r.confidence::numeric), 4), 0)::float8
		FROM `+withAnchors, nil, []any{&s.Total, &s.Anchored, &s.Void, &s.Agents, &s.AverageConfidence}, func() {})
	s.Pending = s.Total - s.Anchored
	return &s, err
}
