package agent

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/vouch"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Vouch returns the vouch with this id, or nil. Vouches are public.
func (r *Registry) Vouch(ctx context.Context, id uuid.UUID) (*ent.Vouch, error) {
	return store.Optional(r.DB.Ent(ctx).Vouch.Get(ctx, id))
}

// VouchesGiven returns a page of the vouches that each agent gave.
func (r *Registry) VouchesGiven(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*ent.Vouch], error) {
	return r.vouches(func(v *ent.Vouch) uuid.UUID { return v.IssuerID }).Pages(ctx, vouch.FieldIssuerID, agents, request)
}

// VouchesReceived returns a page of the vouches that each agent received.
func (r *Registry) VouchesReceived(ctx context.Context, agents []uuid.UUID, request page.Request) (map[uuid.UUID]*page.Page[*ent.Vouch], error) {
	return r.vouches(func(v *ent.Vouch) uuid.UUID { return v.SubjectID }).Pages(ctx, vouch.FieldSubjectID, agents, request)
}

func (r *Registry) vouches(parent func(*ent.Vouch) uuid.UUID) page.List[*ent.Vouch] {
	return page.List[*ent.Vouch]{
		DB: r.DB, Table: vouch.Table,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Vouch, error) {
			return r.DB.Ent(ctx).Vouch.Query().Where(p).All(ctx)
		},
		Key: func(v *ent.Vouch) page.Key { return page.Key{CreatedAt: v.CreatedAt, ID: v.ID, Parent: parent(v)} },
	}
}

// Linked returns those of the others that a chain of at most depth vouches, each
// in either direction, joins to an agent.
//
// Every agent has at most one voucher, so vouches form trees, and the shortest
// chain runs through a common ancestor. Climbing from both ends finds it
// without visiting anyone's descendants.
func (r *Registry) Linked(ctx context.Context, agent uuid.UUID, others []uuid.UUID, depth int) (map[uuid.UUID]bool, error) {
	linked := map[uuid.UUID]bool{}
	var other uuid.UUID
	err := r.DB.Each(ctx, `
		WITH RECURSIVE climb(start, agent, steps) AS (
			SELECT id, id, 0 FROM unnest($2::uuid[] || $1::uuid) AS id
			UNION ALL
			SELECT start, issuer_id, steps + 1 FROM climb JOIN vouches ON subject_id = agent WHERE steps < $3
		)
		SELECT DISTINCT b.start FROM climb a JOIN climb b USING (agent)
		WHERE a.start = $1 AND b.start = ANY($2) AND a.steps + b.steps <= $3`,
		[]any{agent, others, depth}, []any{&other}, func() { linked[other] = true })
	return linked, err
}
