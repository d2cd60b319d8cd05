package index

import (
	"encoding/binary"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/exuvia-dev/exuvia/internal/platform/vector"
)

// A record is all that the tables hold of one entry.
type record struct {
	document
	compartment uuid.UUID
	digest      digest
	chunks      []chunk
	// terms has spaces between them, and frequencies four bytes for each.
	terms       string
	frequencies []byte
}

// recordsSQL selects the records of the diaries $1 that are later than the editions
// $2, with their vectors if those are still from the model $3.
const recordsSQL = `
	SELECT d.diary_id, coalesce(d.compartment_id, d.diary_id), d.entry_id, d.edition, d.created_at, d.dated, d.speaker,
		d.length, d.embedded, ` + asksSQL + `, d.digest, coalesce(p.terms, ''), p.frequencies, c.packed
	FROM unnest($1::uuid[], $2::bigint[]) AS had(diary, edition),
	LATERAL (SELECT * FROM documents WHERE diary_id = had.diary AND edition > had.edition OFFSET 0) AS d,
	LATERAL (
		SELECT string_agg(term, ' ') AS terms, string_agg(int4send(frequency), '') AS frequencies FROM postings WHERE entry_id = d.entry_id
	) AS p,
	LATERAL (
		SELECT string_agg(int4send(start_byte) || int4send(end_byte) || halfvec_send(embedding), '') AS packed
		FROM chunks WHERE entry_id = d.entry_id AND (` + modelSQL + `) = $3
	) AS c`

func scanRecord(row pgx.Rows) (*record, error) {
	r := &record{}
	var sum, packed pgtype.DriverBytes
	err := row.Scan((*[16]byte)(&r.Diary), (*[16]byte)(&r.compartment), (*[16]byte)(&r.Entry), &r.edition, &r.CreatedAt, &r.Dated, &r.Speaker,
		&r.Length, &r.Embedded, &r.asks, &sum, &r.terms, &r.frequencies, &packed)
	copy(r.digest[:], sum)
	for rest := []byte(packed); len(rest) > 0; {
		next := chunk{start: int4(rest), end: int4(rest[4:])}
		next.vector, rest = vector.ReadHalves(rest[8:])
		r.chunks = append(r.chunks, next)
	}
	return r, err
}

func (r *record) eachTerm(yield func(term string, frequency int32) bool) {
	rest := r.terms
	for i := 0; i < len(r.frequencies); i += 4 {
		var term string
		if term, rest, _ = strings.Cut(rest, " "); !yield(term, int4(r.frequencies[i:])) {
			return
		}
	}
}

// size is what the record adds to a copy that knows its terms.
func (r *record) size() int {
	size := documentBytes + len(r.Speaker) + len(r.frequencies)/4*postingBytes
	for _, c := range r.chunks {
		size += chunkBytes + c.vector.Bytes()
	}
	return size
}

// int4 reads what int4send wrote.
func int4(raw []byte) int32 { return int32(binary.BigEndian.Uint32(raw)) } //nolint:gosec // It was signed.
