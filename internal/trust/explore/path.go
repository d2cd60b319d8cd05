package explore

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/endorsement"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	longestPath = 6
	// widestSearch bounds the agents that one step of a search may reach.
	widestSearch = 100_000
)

// search is a breadth-first walk from one end of the path.
type search struct {
	// near and far are the columns of an edge's two ends, as this walk meets them.
	near, far Direction
	frontier  []uuid.UUID
	reached   map[uuid.UUID]arrival
}

// arrival is how a walk reached an agent. It is zero for the walk's start.
type arrival struct{ by, from uuid.UUID }

func newSearch(start uuid.UUID, near, far Direction) *search {
	return &search{near: near, far: far, frontier: []uuid.UUID{start}, reached: map[uuid.UUID]arrival{start: {}}}
}

// Path returns a shortest chain of endorsements from one agent to another, or
// nil. It walks from both ends, always widening the narrower one, and so visits
// about the square root of what one walk would.
func (e *Explorer) Path(ctx context.Context, fromRef, toRef string) ([]*ent.Endorsement, error) {
	from, err := e.Agents.Require(ctx, "from", fromRef)
	if err != nil {
		return nil, err
	}
	to, err := e.Agents.Require(ctx, "to", toRef)
	if err != nil {
		return nil, err
	}
	if from.ID == to.ID {
		return []*ent.Endorsement{}, nil
	}
	forward, back := newSearch(from.ID, Given, Received), newSearch(to.ID, Received, Given)
	for range longestPath {
		narrow, other := forward, back
		if len(back.frontier) < len(forward.frontier) {
			narrow, other = back, forward
		}
		if err := e.widen(ctx, narrow); err != nil || len(narrow.frontier) == 0 {
			return nil, err
		}
		for _, id := range narrow.frontier {
			if _, met := other.reached[id]; met {
				head := forward.trail(id)
				slices.Reverse(head)
				return e.inOrder(ctx, append(head, back.trail(id)...))
			}
		}
	}
	return nil, nil
}

func (e *Explorer) widen(ctx context.Context, s *search) error {
	var next []uuid.UUID
	var id uuid.UUID
	var how arrival
	seen, near, far := 0, string(s.near), string(s.far)
	err := e.DB.Each(ctx, `
		SELECT DISTINCT ON (`+far+`) `+far+`, id, `+near+` FROM endorsements
		WHERE `+near+` = ANY($1) AND revoked_at IS NULL AND expires_at > $2 AND confidence > 0
		ORDER BY `+far+`, confidence DESC, id LIMIT $3`,
		[]any{s.frontier, e.DB.Now(), widestSearch + 1}, []any{&id, &how.by, &how.from}, func() {
			seen++
			if _, known := s.reached[id]; !known {
				s.reached[id], next = how, append(next, id)
			}
		})
	if s.frontier = next; seen > widestSearch {
		return fault.TooMuch("", "the search for a path reached more than %d agents in one step", widestSearch)
	}
	return err
}

// trail returns the endorsements that lead from an agent back to the walk's start.
func (s *search) trail(id uuid.UUID) (edges []uuid.UUID) {
	for how := s.reached[id]; how != (arrival{}); how = s.reached[how.from] {
		edges = append(edges, how.by)
	}
	return edges
}

func (e *Explorer) inOrder(ctx context.Context, ids []uuid.UUID) ([]*ent.Endorsement, error) {
	rows, err := e.DB.Ent(ctx).Endorsement.Query().Where(store.AnyOf(endorsement.FieldID, ids)).All(ctx)
	slices.SortFunc(rows, func(a, b *ent.Endorsement) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return rows, err
}
