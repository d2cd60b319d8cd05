package index

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Posting says how often an entry of a given length has a term.
type Posting struct {
	Entry             uuid.UUID
	Frequency, Length int
}

// PostingList is what the index knows of one term.
type PostingList struct {
	// Documents counts the entries with the term in the scope's compartments, also
	// those that its filters leave out.
	Documents int
	Postings  []Posting
}

// postingBytes is the size of a packed posting: a UUID and two 32-bit numbers.
const postingBytes = 24

// Postings returns the lists of the terms. Each comes packed in one value,
// which costs far less than a row for each posting.
func (x *Index) Postings(ctx context.Context, scope Scope, terms []string) (map[string]PostingList, error) {
	lists := map[string]PostingList{}
	if scope.Documents == 0 || len(terms) == 0 {
		return lists, nil
	}
	s := scope.statement()
	query := `
		SELECT term, count(*),
			string_agg(uuid_send(entry_id) || int4send(frequency) || int4send(length), '') FILTER (WHERE ` + s.admits("entry_id") + `)
		FROM postings WHERE compartment = ANY(` + s.arg(scope.Compartments) + `) AND term = ANY(` + s.arg(terms) + `)
		GROUP BY term`
	rows, _ := x.DB.Pool.Query(ctx, query, s.args...) // ForEachRow reports the error.
	var term string
	var documents int
	var packed []byte
	_, err := pgx.ForEachRow(rows, []any{&term, &documents, &packed}, func() error {
		lists[term] = PostingList{Documents: documents, Postings: unpack(packed)}
		return nil
	})
	return lists, err
}

func unpack(packed []byte) []Posting {
	postings := make([]Posting, 0, len(packed)/postingBytes)
	for raw := range slices.Chunk(packed, postingBytes) {
		postings = append(postings, Posting{
			Entry:     uuid.UUID(raw[:16]),
			Frequency: int(binary.BigEndian.Uint32(raw[16:])),
			Length:    int(binary.BigEndian.Uint32(raw[20:])),
		})
	}
	return postings
}
