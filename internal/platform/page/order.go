package page

import (
	"encoding/base64"
	"encoding/binary"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
)

// Key is a row's place: its CreatedAt and ID, or its Serial in a list that is
// ordered by one. Parent matters only to [List.Pages].
type Key struct {
	CreatedAt time.Time
	ID        uuid.UUID
	Serial    int
	Parent    uuid.UUID
}

// Order sorts a list and names the places in it.
type Order interface {
	sort(*sql.Selector)
	cursor(Key) string
	// after returns the rows that follow a cursor, or nil if it is none of this order's.
	after(cursor []byte) Predicate
}

type newestFirst struct{}

func (newestFirst) sort(s *sql.Selector) { s.OrderBy(sql.Desc(s.C("created_at")), sql.Desc(s.C("id"))) }

func (newestFirst) cursor(k Key) string { return spell(k.ID[:], k.CreatedAt.UnixMicro()) }

func (newestFirst) after(cursor []byte) Predicate {
	if len(cursor) != 24 {
		return nil
	}
	at := time.UnixMicro(lastNumber(cursor)).UTC()
	if at.Year() < 1 || at.Year() > 9999 {
		return nil
	}
	return func(s *sql.Selector) {
		s.Where(sql.CompositeLT(s.Columns("created_at", "id"), at, uuid.UUID(cursor[:16])))
	}
}

// Serial orders a list by a number that no two of its rows share.
type Serial struct {
	Column    string
	Ascending bool
}

func (o Serial) sort(s *sql.Selector) {
	if o.Ascending {
		s.OrderBy(s.C(o.Column))
	} else {
		s.OrderBy(sql.Desc(s.C(o.Column)))
	}
}

func (Serial) cursor(k Key) string { return spell(nil, int64(k.Serial)) }

func (o Serial) after(cursor []byte) Predicate {
	switch {
	case len(cursor) != 8:
		return nil
	case o.Ascending:
		return sql.FieldGT(o.Column, lastNumber(cursor))
	}
	return sql.FieldLT(o.Column, lastNumber(cursor))
}

func spell(prefix []byte, n int64) string {
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint64(prefix, uint64(n))) //nolint:gosec // lastNumber restores the sign.
}

func lastNumber(cursor []byte) int64 {
	return int64(binary.BigEndian.Uint64(cursor[len(cursor)-8:])) //nolint:gosec // It undoes spell.
}
