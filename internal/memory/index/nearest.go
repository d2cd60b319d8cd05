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

// crowd is how many chunks [Near.Typicality] is measured against.
const crowd = 100

// Probe is a query's vector and the id of the model that made it.
type Probe struct {
	Vector []float32
	Model  string
}

// Nearest returns the n entries in scope that are closest to the probe, closest
// first.
func (x *Index) Nearest(ctx context.Context, scope Scope, probe Probe, n int) ([]Near, error) {
	if scope.Documents == 0 {
		return nil, nil
	}
	if scope.Documents > x.ExactLimit {
		// The approximate index holds everyone's vectors and gives up after a
		// while, so it can come back short where the scope is a small part of it.
		if found, err := x.nearest(ctx, scope, probe, n, true); err != nil || len(found) == n {
			return found, err
		}
	}
	return x.nearest(ctx, scope, probe, n, false)
}

// nearest asks for more and more chunks until they belong to n entries.
func (x *Index) nearest(ctx context.Context, scope Scope, probe Probe, n int, approximate bool) ([]Near, error) {
	for limit := n + n/2; ; limit *= 4 {
		chunks, err := x.nearestChunks(ctx, scope, probe, limit, approximate)
		if err != nil {
			return nil, err
		}
		var best []Near
		seen := make(map[uuid.UUID]bool, n)
		for _, chunk := range chunks {
			if !seen[chunk.Entry] && len(best) < n {
				seen[chunk.Entry] = true
				best = append(best, chunk)
			}
		}
		if len(best) == n || len(chunks) < limit {
			return best, nil
		}
	}
}

func (x *Index) nearestChunks(ctx context.Context, scope Scope, probe Probe, limit int, approximate bool) (chunks []Near, err error) {
	batch := &pgx.Batch{} // Its statements share a transaction, which the settings last for.
	column, tieBreak := "embedding", ", entry_id"
	if approximate {
		// Only this spelling of the column matches the index. The crowd's sort then looks
		// so dear to the planner that it would compile the statement, which takes far longer.
		column, tieBreak = fmt.Sprintf("embedding::halfvec(%d)", len(probe.Vector)), ""
		batch.Queue(`SELECT set_config('hnsw.iterative_scan', 'relaxed_order', true), set_config('hnsw.ef_search', $1, true),
			set_config('enable_sort', 'off', true), set_config('jit', 'off', true)`, strconv.Itoa(min(limit, 1000)))
	}
	s := scope.statement()
	query := `
		WITH nearest AS MATERIALIZED (
			SELECT entry_id, start_byte, end_byte, embedding, ` + column + ` <#> ` + s.arg(pgvector.NewHalfVector(probe.Vector)) + `::halfvec AS distance
			FROM chunks
			WHERE compartment = ANY(` + s.arg(scope.Compartments) + `) AND ` + s.admits("entry_id") + `
			  AND (SELECT value FROM settings WHERE id = '` + modelSetting + `') = ` + s.arg(probe.Model) + `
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
	if err := x.DB.Pool.SendBatch(ctx, batch).Close(); err != nil {
		return nil, err
	}
	slices.SortFunc(chunks, func(a, b Near) int {
		return cmp.Or(cmp.Compare(b.Cosine, a.Cosine), bytes.Compare(a.Entry[:], b.Entry[:]), a.Start-b.Start)
	})
	return chunks, nil
}
