package index

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Exact returns the newest n entries in scope whose content is the text, apart
// from case and spacing. It can leave out those that wait for their embedding.
func (x *Index) Exact(ctx context.Context, scope Scope, text string, n int, onlyEmbedded bool) ([]uuid.UUID, error) {
	if scope.Documents == 0 {
		return nil, nil
	}
	s := scope.statement()
	query := `
		SELECT entry_id FROM documents
		WHERE digest = ` + s.arg(Digest(text)) + ` AND coalesce(compartment_id, diary_id) = ANY(` + s.arg(scope.Compartments) + `)
		  AND ` + s.admits("entry_id") + ` AND (embedded OR NOT ` + s.arg(onlyEmbedded) + `)
		ORDER BY entry_id DESC LIMIT ` + s.arg(n)
	rows, _ := x.DB.Pool.Query(ctx, query, s.args...) // CollectRows reports the error.
	return pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
}
