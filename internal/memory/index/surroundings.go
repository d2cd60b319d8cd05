package index

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// Document is what the index knows of an entry apart from its terms and vectors.
type Document struct {
	Entry     uuid.UUID
	Diary     uuid.UUID
	CreatedAt time.Time
	// Dated says that the author gave CreatedAt.
	Dated bool
	// Speaker is the label before a line of dialogue, or empty.
	Speaker string
	// Length counts its terms.
	Length   int
	Embedded bool
}

// Surroundings is an entry and those written just before and after it in its
// diary, nearest first.
type Surroundings struct {
	Document
	// Asks says that the entry is dated or has a speaker, and has a question near its end.
	Asks          bool
	Before, After []Document
}

// asksSQL is [Surroundings.Asks] for the document d.
const asksSQL = `(d.dated OR d.speaker <> '') AND coalesce((SELECT right(content, 200) ~ '[?？؟]' FROM entries WHERE id = d.entry_id), false)`

func (t tables) Surround(ctx context.Context, entries []uuid.UUID, reach int, window time.Duration) (map[uuid.UUID]*Surroundings, error) {
	found := make(map[uuid.UUID]*Surroundings, len(entries))
	if len(entries) == 0 {
		return found, nil
	}
	s := t.scope.statement()
	within, most, compartments := s.arg(window)+"::interval", s.arg(reach), s.arg(t.scope.Compartments)
	side := func(sign, comparison, order string) string {
		return `(
			SELECT ` + sign + `row_number() OVER (ORDER BY created_at ` + order + `, entry_id ` + order + `), n.* FROM documents n
			WHERE (d.dated OR d.speaker <> '') AND n.diary_id = d.diary_id AND ` + s.admits("n.entry_id") + `
			  AND coalesce(n.compartment_id, n.diary_id) IN (SELECT unnest(` + compartments + `::uuid[]))
			  AND (n.created_at, n.entry_id) ` + comparison + ` (d.created_at, d.entry_id)
			  AND n.created_at BETWEEN d.created_at - ` + within + ` AND d.created_at + ` + within + `
			ORDER BY created_at ` + order + `, entry_id ` + order + ` LIMIT ` + most + `)`
	}
	query := `
		SELECT d.entry_id, n.step, n.entry_id, n.diary_id, n.created_at, n.dated, n.speaker, n.length, n.embedded,
			n.step = 0 AND ` + asksSQL + `
		FROM documents d, LATERAL (
			SELECT 0::bigint AS step, d.* UNION ALL ` + side("-", "<", "DESC") + ` UNION ALL ` + side("+", ">", "ASC") + `
		) AS n
		WHERE d.entry_id = ANY(` + s.arg(entries) + `) ORDER BY abs(n.step)`
	rows, _ := t.DB.Pool.Query(ctx, query, s.args...) // ForEachRow reports the error.
	var centre uuid.UUID
	var step int
	var d Document
	var asks bool
	// Plain arrays scan from the binary format; a uuid.UUID would go through text.
	into := []any{(*[16]byte)(&centre), &step, (*[16]byte)(&d.Entry), (*[16]byte)(&d.Diary), &d.CreatedAt, &d.Dated, &d.Speaker, &d.Length, &d.Embedded, &asks}
	_, err := pgx.ForEachRow(rows, into, func() error {
		switch {
		case step == 0:
			found[centre] = &Surroundings{Document: d, Asks: asks}
		case step < 0:
			found[centre].Before = append(found[centre].Before, d)
		default:
			found[centre].After = append(found[centre].After, d)
		}
		return nil
	})
	return found, err
}

func (vs views) Surround(_ context.Context, entries []uuid.UUID, reach int, window time.Duration) (map[uuid.UUID]*Surroundings, error) {
	found := make(map[uuid.UUID]*Surroundings, len(entries))
	for v := range vs.locked {
		for _, id := range entries {
			slot, ok := v.slots[id]
			if !ok || v.standing(slot) != admitted {
				continue
			}
			d := &v.documents[slot]
			around := &Surroundings{Document: d.Document, Asks: d.asks}
			if d.Dated || d.Speaker != "" {
				at := v.placeInTime(slot)
				around.Before, around.After = v.neighbours(at, -1, reach, window), v.neighbours(at, +1, reach, window)
			}
			found[id] = around
		}
	}
	return found, nil
}

// neighbours walks the timeline from a place on it, in the direction of step.
func (v *view) neighbours(from, step, reach int, window time.Duration) []Document {
	found := make([]Document, 0, reach)
	centre := v.documents[v.timeline[from]].CreatedAt
	for at := from + step; at >= 0 && at < len(v.timeline) && len(found) < reach; at += step {
		slot := v.timeline[at]
		if v.standing(slot) != admitted {
			continue
		}
		if v.documents[slot].CreatedAt.Sub(centre).Abs() > window {
			break
		}
		found = append(found, v.documents[slot].Document)
	}
	return found
}
