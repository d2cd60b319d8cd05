package explore

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
)

// The pages of the whole network are large, so their rows are flat: a client
// can't walk from them to anything else.
const (
	membersPerPage = 2000
	linksPerPage   = 5000
)

// Member is what it takes to draw an agent.
type Member struct {
	Did, Fingerprint, State, Grade string
	Score, RootedScore             float64
	SybilFlag                      bool
	Cluster, SeedLabel             *string
}

// Sheet is a page of the whole network. Next is nil on the last.
type Sheet[T any] struct {
	Nodes []*T
	Next  *string
}

// The two kinds of sheet.
type (
	MemberSheet = Sheet[Member]
	LinkSheet   = Sheet[Link]
)

// Members returns a page of all agents.
func (e *Explorer) Members(ctx context.Context, after *string) (*MemberSheet, error) {
	var m Member
	var id uuid.UUID
	return readSheet(ctx, e, after, membersPerPage, `
		SELECT a.id, a.did, a.fingerprint, a.state, coalesce(s.grade, 'F'), coalesce(s.score, 0), coalesce(s.rooted_score, 0),
			coalesce(s.sybil_flag, false), s.cluster, seeds.label
		FROM agents a LEFT JOIN standings s USING (id) LEFT JOIN seeds ON seeds.agent_id = a.id
		WHERE a.id > $1 ORDER BY a.id LIMIT $2`, nil,
		&m, &id, &m.Did, &m.Fingerprint, &m.State, &m.Grade, &m.Score, &m.RootedScore, &m.SybilFlag, &m.Cluster, &m.SeedLabel)
}

// Links returns a page of all vouches and active endorsements, and if asked the
// standing declarations.
func (e *Explorer) Links(ctx context.Context, after *string, withDeclarations bool) (*LinkSheet, error) {
	var l Link
	return readSheet(ctx, e, after, linksPerPage, `
		SELECT l.id, l.kind, issuer.did, subject.did, l.vertical, l.confidence
		FROM (
			(SELECT * FROM `+links+` WHERE id > $4 ORDER BY id LIMIT $5)
			UNION ALL
			(SELECT id, CASE stance WHEN 'TRUST' THEN 'DECLARATION' ELSE 'DENOUNCEMENT' END, issuer_id, subject_id, NULL, strength
				FROM `+declarations.Standing+` d WHERE $3 AND id > $4 ORDER BY id LIMIT $5)
			ORDER BY id LIMIT $5
		) AS l
		JOIN agents issuer ON issuer.id = l.issuer_id JOIN agents subject ON subject.id = l.subject_id
		ORDER BY l.id`, []any{e.DB.Now(), nil, withDeclarations},
		&l, &l.ID, &l.Kind, &l.From, &l.To, &l.Vertical, &l.Confidence)
}

// readSheet runs a query whose last two parameters are the id to start after
// and the number of rows. It scans each into id and the other columns, which
// point into row.
func readSheet[T any](ctx context.Context, e *Explorer, after *string, size int, query string, args []any,
	row *T, id *uuid.UUID, columns ...any,
) (*Sheet[T], error) {
	var start uuid.UUID
	if after != nil && start.UnmarshalText([]byte(*after)) != nil {
		return nil, page.BadCursor()
	}
	sheet := &Sheet[T]{}
	err := e.DB.Each(ctx, query, append(args, start, size), append([]any{id}, columns...), func() {
		sheet.Nodes = append(sheet.Nodes, new(*row))
	})
	if len(sheet.Nodes) == size {
		sheet.Next = new(id.String())
	}
	return sheet, err
}
