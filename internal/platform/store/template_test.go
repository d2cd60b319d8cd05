package store

import (
	"reflect"
	"testing"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
)

func TestATemplateWritesWhatEntWould(t *testing.T) {
	other := uuid.New()
	build := func(id uuid.UUID) *sql.Selector {
		return sql.Dialect(dialect.Postgres).Select("id").From(sql.Table("t")).Where(sql.And(
			sql.EQ("a", id), sql.InInts("b", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10), sql.EQ("c", other), sql.EQ("d", []byte("$1")), sql.NEQ("e", id)))
	}
	around := func(write func(*sql.Builder)) (string, []any) {
		return sql.Dialect(dialect.Postgres).Select().From(sql.Table("u")).Where(sql.And(sql.EQ("before", 1), sql.P(write), sql.EQ("after", 2))).Query()
	}
	template := NewTemplate(build)
	for _, id := range []uuid.UUID{uuid.New(), uuid.New()} {
		got, gotArgs := around(func(b *sql.Builder) { template.Write(b, id) })
		want, wantArgs := around(func(b *sql.Builder) { b.Join(build(id)) })
		if got != want || !reflect.DeepEqual(gotArgs, wantArgs) {
			t.Errorf("got  %s %v\nwant %s %v", got, gotArgs, want, wantArgs)
		}
	}
}
