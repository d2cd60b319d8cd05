package index

import (
	"context"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Postings says which entries have some terms.
type Postings struct {
	// Lists has one for each term, in the order asked.
	Lists []PostingList
	// Entries has each entry once, so that scores can be summed in a slice.
	Entries []Posted
}

// Posted is an entry that has a term, and its length.
type Posted struct {
	Entry  uuid.UUID
	Length int32
}

// PostingList is what the index knows of one term.
type PostingList struct {
	// Documents counts the entries with the term in the scope's compartments, also
	// those that its filters leave out.
	Documents int
	Postings  []Posting
}

// Posting says how often an entry has a term. Place is its index in [Postings.Entries].
type Posting struct{ Place, Frequency int32 }

// Add adds an entry that the index does not hold.
func (p *Postings) Add(entry uuid.UUID, terms []string, frequencies map[string]int, length int) {
	place := int32(-1)
	for i, term := range terms {
		if frequencies[term] == 0 {
			continue
		}
		if place < 0 {
			place = p.enter(entry, int32(length)) //nolint:gosec // An entry's text is bounded.
		}
		p.Lists[i].Documents++
		p.Lists[i].Postings = append(p.Lists[i].Postings, Posting{place, int32(frequencies[term])}) //nolint:gosec // Likewise.
	}
}

func (p *Postings) enter(entry uuid.UUID, length int32) (place int32) {
	p.Entries = append(p.Entries, Posted{entry, length})
	return int32(len(p.Entries) - 1) //nolint:gosec // That many would not fit in memory.
}

// Postings gets each list packed in one value, which costs far less than a row for each posting.
func (t tables) Postings(ctx context.Context, terms []string) (*Postings, error) {
	const packedBytes = 24 // A UUID and two 32-bit numbers.
	found := &Postings{Lists: make([]PostingList, len(terms))}
	s := t.scope.statement()
	query := `
		SELECT term, count(*),
			string_agg(uuid_send(entry_id) || int4send(frequency) || int4send(length), '') FILTER (WHERE ` + s.admits("entry_id") + `)
		FROM postings WHERE compartment = ANY(` + s.arg(t.scope.Compartments) + `) AND term = ANY(` + s.arg(terms) + `)
		GROUP BY term`
	rows, _ := t.DB.Pool.Query(ctx, query, s.args...) // ForEachRow reports the error.
	var term string
	var documents int
	var packed []byte
	places := map[uuid.UUID]int32{}
	_, err := pgx.ForEachRow(rows, []any{&term, &documents, &packed}, func() error {
		list := PostingList{Documents: documents, Postings: make([]Posting, 0, len(packed)/packedBytes)}
		for raw := range slices.Chunk(packed, packedBytes) {
			id := uuid.UUID(raw[:16])
			place, ok := places[id]
			if !ok {
				place = found.enter(id, int4(raw[20:]))
				places[id] = place
			}
			list.Postings = append(list.Postings, Posting{place, int4(raw[16:])})
		}
		found.Lists[slices.Index(terms, term)] = list
		return nil
	})
	return found, err
}

func (vs views) Postings(_ context.Context, terms []string) (*Postings, error) {
	found := &Postings{Lists: make([]PostingList, len(terms))}
	for v := range vs.locked {
		// It holds each slot's place plus one, and so zero for none.
		places := make([]int32, len(v.standings))
		for i, term := range terms {
			if occurrences := v.postings[term]; occurrences != nil {
				v.post(found, &found.Lists[i], *occurrences, places)
			}
		}
	}
	return found, nil
}

func (v *view) post(found *Postings, list *PostingList, occurrences []occurrence, places []int32) {
	list.Postings, found.Entries = slices.Grow(list.Postings, len(occurrences)), slices.Grow(found.Entries, len(occurrences))
	for _, o := range occurrences {
		standing := v.standing(o.slot)
		if standing != unseen {
			list.Documents++
		}
		if standing != admitted {
			continue
		}
		if places[o.slot] == 0 {
			places[o.slot] = found.enter(v.documents[o.slot].Entry, v.lengths[o.slot]) + 1
		}
		list.Postings = append(list.Postings, Posting{places[o.slot] - 1, o.frequency})
	}
}
