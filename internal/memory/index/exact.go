package index

import (
	"bytes"
	"context"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

func (t tables) Exact(ctx context.Context, text string, n int, onlyEmbedded bool) ([]uuid.UUID, error) {
	s := t.scope.statement()
	query := `
		SELECT entry_id FROM documents
		WHERE digest = ` + s.arg(Digest(text)) + ` AND coalesce(compartment_id, diary_id) = ANY(` + s.arg(t.scope.Compartments) + `)
		  AND ` + s.admits("entry_id") + ` AND (embedded OR NOT ` + s.arg(onlyEmbedded) + `)
		ORDER BY entry_id DESC LIMIT ` + s.arg(n)
	rows, _ := t.DB.Pool.Query(ctx, query, s.args...) // CollectRows reports the error.
	return pgx.CollectRows(rows, rowToID)
}

func (vs views) Exact(_ context.Context, text string, n int, onlyEmbedded bool) (found []uuid.UUID, _ error) {
	wanted := digest(Digest(text))
	for v := range vs.locked {
		for slot, standing := range v.standings {
			if v.digests[slot] == wanted && standing == admitted && (v.documents[slot].Embedded || !onlyEmbedded) {
				found = append(found, v.documents[slot].Entry)
			}
		}
	}
	slices.SortFunc(found, func(a, b uuid.UUID) int { return bytes.Compare(b[:], a[:]) })
	return found[:min(n, len(found))], nil
}
