package explore

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
)

// A discovery ends at mostFinds agents, and follows mostSteps links from each depth.
const (
	mostFinds = 1000
	mostSteps = 50_000
)

// Discovery is an agent within reach of the caller.
type Discovery struct {
	Agent, Via *ent.Agent
	Depth      int
	Eligible   bool
}

// A find is a discovery before its agents are loaded.
type find struct {
	id, via uuid.UUID
	depth   int
	weight  float64
}

// Discover returns a page of the agents within some steps of the caller: the
// nearest first, and among those the weightiest.
func (e *Explorer) Discover(ctx context.Context, depth int, request page.Request) (*page.Page[*Discovery], error) {
	if depth < 1 || depth > mostHops {
		return nil, fault.Invalid("depth", "depth must be from 1 to %d", mostHops)
	}
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	var all []find
	known := []uuid.UUID{me}
	for step, start := 1, 0; step <= depth && start < len(known) && len(all) < mostFinds; step++ {
		finds, err := e.stepOut(ctx, me, known[start:], known, mostFinds-len(all))
		if err != nil {
			return nil, err
		}
		start = len(known)
		for _, f := range finds {
			f.depth = step
			all, known = append(all, f), append(known, f.id)
		}
	}
	rest, err := findsAfter(all, request.After)
	if err != nil {
		return nil, err
	}
	edges, err := e.describe(ctx, me, rest[:min(len(rest), request.First+1)])
	return page.New(edges, request, func(context.Context) (int, error) { return len(all), nil }), err
}

// stepOut returns the unknown agents that are one step beyond the frontier. Those
// that it leaves out lead nowhere either.
func (e *Explorer) stepOut(ctx context.Context, me uuid.UUID, frontier, known []uuid.UUID, most int) (finds []find, err error) {
	var f find
	err = e.DB.Each(ctx, `
		SELECT * FROM (
			SELECT DISTINCT ON (a.id) a.id, step.via, coalesce(s.weight, 0) AS weight
			FROM (
				SELECT issuer_id, subject_id FROM `+declarations.Counted+` d WHERE stance = 'TRUST' AND issuer_id = ANY($3)
				UNION ALL SELECT issuer_id, subject_id FROM endorsements
					WHERE revoked_at IS NULL AND expires_at > $1 AND confidence > 0 AND issuer_id = ANY($3)
				UNION ALL SELECT subject_id, issuer_id FROM vouches WHERE subject_id = ANY($3)
				UNION ALL SELECT issuer_id, subject_id FROM vouches WHERE issuer_id = ANY($3)
				LIMIT $5
			) AS step(via, id)
			JOIN agents a USING (id) LEFT JOIN standings s USING (id) LEFT JOIN standings guide ON guide.id = step.via
			WHERE a.id <> ALL($4) AND NOT a.excluded AND a.state <> 'DEACTIVATED'
			  AND a.id NOT IN (SELECT subject_id FROM `+declarations.Standing+` d WHERE stance = 'DENOUNCE' AND issuer_id = $2)
			ORDER BY a.id, guide.weight DESC NULLS LAST, step.via
		) AS found ORDER BY weight DESC, id LIMIT $6`,
		[]any{e.DB.Now(), me, frontier, known, mostSteps, most}, []any{&f.id, &f.via, &f.weight}, func() { finds = append(finds, f) })
	return finds, err
}

func (e *Explorer) describe(ctx context.Context, me uuid.UUID, finds []find) ([]*page.Edge[*Discovery], error) {
	var ids []uuid.UUID
	for _, f := range finds {
		ids = append(ids, f.id, f.via)
	}
	agents, err := e.Agents.ByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	delete(agents, me) // At depth 1 there is nobody in between.
	found := make([]*ent.Agent, len(finds))
	for i, f := range finds {
		found[i] = agents[f.id]
	}
	refusals, err := e.Shares.Refusals(ctx, me, found)
	edges := make([]*page.Edge[*Discovery], len(finds))
	for i, f := range finds {
		edges[i] = &page.Edge[*Discovery]{
			Cursor: strconv.Itoa(f.depth) + "." + rankCursor(f.weight, f.id),
			Node:   &Discovery{Agent: found[i], Via: agents[f.via], Depth: f.depth, Eligible: refusals[f.id] == nil},
		}
	}
	return edges, err
}

func findsAfter(all []find, cursor *string) ([]find, error) {
	if cursor == nil {
		return all, nil
	}
	head, rank, _ := strings.Cut(*cursor, ".")
	depth, err := strconv.Atoi(head)
	if err != nil {
		return nil, page.BadCursor()
	}
	weight, id, err := parseRank(rank)
	return slices.DeleteFunc(slices.Clone(all), func(f find) bool {
		return cmp.Or(cmp.Compare(f.depth, depth), cmp.Compare(weight, f.weight), bytes.Compare(f.id[:], id[:])) <= 0
	}), err
}
