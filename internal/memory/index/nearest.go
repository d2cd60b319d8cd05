package index

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/pgvector/pgvector-go"
)

// Near is an entry's chunk that lies closest to a query.
type Near struct {
	Entry      uuid.UUID
	Start, End int
	Cosine     float64
	// Typicality is its mean cosine with the crowd of chunks nearest the query. Where
	// the scope is too small to fill the crowd, the empty places count as zero.
	Typicality float64
}

func nearestFirst(a, b Near) int {
	if a.Cosine != b.Cosine {
		return cmp.Compare(b.Cosine, a.Cosine)
	}
	return cmp.Or(bytes.Compare(a.Entry[:], b.Entry[:]), a.Start-b.Start)
}

// crowd is how many chunks [Near.Typicality] is measured against.
const crowd = 100

// Probe is a query's vector and the id of the model that made it.
type Probe struct {
	Vector []float32
	Model  string
}

func (t tables) Nearest(ctx context.Context, probe Probe, n int) ([]Near, error) {
	if t.scope.Documents > t.ExactLimit {
		// The approximate index holds everyone's vectors and gives up after a
		// while, so it can come back short where the scope is a small part of it.
		if found, err := t.nearest(ctx, probe, n, true); err != nil || len(found) == n {
			return found, err
		}
	}
	return t.nearest(ctx, probe, n, false)
}

// nearest asks for more and more chunks until they belong to n entries.
func (t tables) nearest(ctx context.Context, probe Probe, n int, approximate bool) ([]Near, error) {
	for limit := n + n/2; ; limit *= 4 {
		chunks, err := t.nearestChunks(ctx, probe, limit, approximate)
		if err != nil {
			return nil, err
		}
		if best := bestOfEach(chunks, n); len(best) == n || len(chunks) < limit {
			return best, nil
		}
	}
}

// bestOfEach returns the first chunk of each of the first n entries.
func bestOfEach(chunks []Near, n int) (best []Near) {
	seen := make(map[uuid.UUID]bool, n)
	for _, chunk := range chunks {
		if !seen[chunk.Entry] && len(best) < n {
			seen[chunk.Entry] = true
			best = append(best, chunk)
		}
	}
	return best
}

func (t tables) nearestChunks(ctx context.Context, probe Probe, limit int, approximate bool) (chunks []Near, err error) {
	batch := &pgx.Batch{} // Its statements share a transaction, which the settings last for.
	column, tieBreak := "embedding", ", entry_id"
	if approximate {
		// Only this spelling of the column matches the index. The crowd's sort then looks
		// so dear to the planner that it would compile the statement, which takes far longer.
		column, tieBreak = fmt.Sprintf("embedding::halfvec(%d)", len(probe.Vector)), ""
		batch.Queue(`SELECT set_config('hnsw.iterative_scan', 'relaxed_order', true), set_config('hnsw.ef_search', $1, true),
			set_config('enable_sort', 'off', true), set_config('jit', 'off', true)`, strconv.Itoa(min(limit, 1000)))
	}
	s := t.scope.statement()
	query := `
		WITH nearest AS MATERIALIZED (
			SELECT entry_id, start_byte, end_byte, embedding, ` + column + ` <#> ` + s.arg(pgvector.NewHalfVector(probe.Vector)) + `::halfvec AS distance
			FROM chunks
			WHERE compartment = ANY(` + s.arg(t.scope.Compartments) + `) AND ` + s.admits("entry_id") + `
			  AND (` + modelSQL + `) = ` + s.arg(probe.Model) + `
			ORDER BY distance` + tieBreak + ` LIMIT ` + s.arg(limit) + `
		), crowd AS MATERIALIZED (
			SELECT avg(embedding) AS centre, count(*)::float8 / ` + strconv.Itoa(crowd) + ` AS filled
			FROM (SELECT embedding FROM nearest ORDER BY distance, entry_id LIMIT ` + strconv.Itoa(crowd) + `) AS closest
		)
		SELECT entry_id, start_byte, end_byte, -distance, -(embedding <#> centre) * filled FROM nearest, crowd`
	batch.Queue(query, s.args...).Query(func(rows pgx.Rows) (err error) {
		chunks, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Near])
		return err
	})
	if err := t.DB.Pool.SendBatch(ctx, batch).Close(); err != nil {
		return nil, err
	}
	slices.SortFunc(chunks, nearestFirst)
	return chunks, nil
}
