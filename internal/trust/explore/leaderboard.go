package explore

import (
	"context"
	"encoding/base64"
	"encoding/binary"
	"math"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/standing"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Ranking is the score that a leaderboard goes by.
type Ranking string

// The rankings.
const (
	ByRootedScore Ranking = "ROOTED_SCORE"
	ByScore       Ranking = "SCORE"
)

// Leaderboard returns a page of the agents that score above 0, best first.
func (e *Explorer) Leaderboard(ctx context.Context, by Ranking, request page.Request) (*page.Page[*ent.Agent], error) {
	column, value := standing.FieldRootedScore, func(s *ent.Standing) float64 { return s.RootedScore }
	if by == ByScore {
		column, value = standing.FieldScore, func(s *ent.Standing) float64 { return s.Score }
	}
	ranked := e.DB.Ent(ctx).Standing.Query().Where(sql.FieldGT(column, 0))
	window := ranked.Clone().Order(ent.Desc(column, standing.FieldID)).Limit(request.First + 1)
	if request.After != nil {
		score, id, err := parseRank(*request.After)
		if err != nil {
			return nil, err
		}
		window.Where(func(s *sql.Selector) { s.Where(sql.CompositeLT(s.Columns(column, standing.FieldID), score, id)) })
	}
	rows, err := window.All(ctx)
	if err != nil {
		return nil, err
	}
	agents, err := e.Agents.ByID(ctx, store.Pluck(rows, func(s *ent.Standing) uuid.UUID { return s.ID }))
	edges := make([]*page.Edge[*ent.Agent], len(rows))
	for i, row := range rows {
		edges[i] = &page.Edge[*ent.Agent]{Cursor: rankCursor(value(row), row.ID), Node: agents[row.ID]}
	}
	return page.New(edges, request, func(ctx context.Context) (int, error) { return ranked.Clone().Count(ctx) }), err
}

func rankCursor(score float64, id uuid.UUID) string {
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint64(id[:], math.Float64bits(score)))
}

func parseRank(cursor string) (float64, uuid.UUID, error) {
	raw, err := base64.RawURLEncoding.DecodeString(cursor)
	if err != nil || len(raw) != 24 {
		return 0, uuid.Nil, page.BadCursor()
	}
	return math.Float64frombits(binary.BigEndian.Uint64(raw[16:])), uuid.UUID(raw[:16]), nil
}
