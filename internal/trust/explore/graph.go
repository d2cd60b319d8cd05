package explore

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	mostHops  = 4
	mostLinks = 1000
)

// links is the graph as SQL: the endorsements in force at $1 and, unless $2
// names a vertical to keep to or is empty, the vouches.
const links = `(
	SELECT id, 'ENDORSEMENT' AS kind, issuer_id, subject_id, vertical, confidence FROM endorsements
	WHERE revoked_at IS NULL AND expires_at > $1 AND ($2::text IS NULL OR $2 IN ('', vertical))
	UNION ALL
	SELECT id, 'VOUCH', issuer_id, subject_id, NULL, NULL FROM vouches WHERE $2::text IS NULL
) AS links`

// Graph is the part of the network around one agent.
type Graph struct {
	Nodes     []*Node
	Edges     []*Link
	Truncated bool
}

// Node is an agent and its distance from the centre.
type Node struct {
	Agent *ent.Agent
	Hop   int
}

// Link is an endorsement, a vouch or a declaration, between two DIDs.
type Link struct {
	ID         uuid.UUID
	Kind       string
	From, To   string
	Vertical   *string
	Confidence *float64
}

// View says which part of the network to draw.
type View struct {
	Agent    string
	Hops     int
	Vertical *string
	// WithoutVouches keeps to endorsements, as naming a vertical does too.
	WithoutVouches bool
	// Agents bounds their number. The nearest are kept, and then the weightiest.
	Agents int
}

// Graph returns the agents within reach of one, and the links among them.
func (e *Explorer) Graph(ctx context.Context, view View) (*Graph, error) {
	if view.Hops < 1 || view.Hops > mostHops {
		return nil, fault.Invalid("hops", "hops must be from 1 to %d", mostHops)
	}
	if view.Vertical != nil && !slices.Contains(protocol.Verticals(), *view.Vertical) {
		return nil, fault.Invalid("vertical", "vertical must be one of %s", strings.Join(protocol.Verticals(), ", "))
	}
	if view.WithoutVouches && view.Vertical == nil {
		view.Vertical = new("")
	}
	centre, err := e.Agents.Require(ctx, "agent", view.Agent)
	if err != nil {
		return nil, err
	}
	graph := &Graph{}
	ids, hops := []uuid.UUID{centre.ID}, []int{0}
	for hop, frontier := 1, ids; hop <= view.Hops && len(frontier) > 0 && !graph.Truncated; hop++ {
		room := max(0, view.Agents-len(ids))
		if frontier, err = e.neighbours(ctx, view, frontier, ids, room+1); err != nil {
			return nil, err
		}
		if len(frontier) > room {
			frontier, graph.Truncated = frontier[:room], true
		}
		ids, hops = append(ids, frontier...), append(hops, slices.Repeat([]int{hop}, len(frontier))...)
	}
	agents, err := e.Agents.ByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	for i, id := range ids {
		graph.Nodes = append(graph.Nodes, &Node{Agent: agents[id], Hop: hops[i]})
	}
	return graph, e.connect(ctx, view, graph, ids, agents)
}

func (e *Explorer) neighbours(ctx context.Context, view View, of, known []uuid.UUID, most int) (found []uuid.UUID, err error) {
	var id uuid.UUID
	err = e.DB.Each(ctx, `
		SELECT near.id FROM (
			SELECT subject_id AS id FROM `+links+` WHERE issuer_id = ANY($3)
			UNION SELECT issuer_id FROM `+links+` WHERE subject_id = ANY($3)
		) AS near LEFT JOIN standings USING (id)
		WHERE near.id <> ALL($4) ORDER BY weight DESC NULLS LAST, near.id LIMIT $5`,
		[]any{e.DB.Now(), view.Vertical, of, known, most}, []any{&id}, func() { found = append(found, id) })
	return found, err
}

func (e *Explorer) connect(ctx context.Context, view View, graph *Graph, ids []uuid.UUID, agents map[uuid.UUID]*ent.Agent) error {
	var link Link
	var from, to uuid.UUID
	err := e.DB.Each(ctx, `SELECT * FROM `+links+` WHERE issuer_id = ANY($3) AND subject_id = ANY($3) ORDER BY id LIMIT $4`,
		[]any{e.DB.Now(), view.Vertical, ids, mostLinks + 1},
		[]any{&link.ID, &link.Kind, &from, &to, &link.Vertical, &link.Confidence},
		func() {
			link.From, link.To = agents[from].Did, agents[to].Did
			graph.Edges = append(graph.Edges, new(link))
		})
	if len(graph.Edges) > mostLinks {
		graph.Edges, graph.Truncated = graph.Edges[:mostLinks], true
	}
	return err
}
