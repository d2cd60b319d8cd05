package store

import (
	"database/sql"
	"reflect"
	"strings"
	"testing"
	"time"

	"entgo.io/ent/dialect"
	entsql "entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// read scans a query into each kind of target that ent makes, the way that ent does.
func read(t *testing.T, d dialect.Driver, query string, args ...any) (all [][]any, err error) {
	var rows entsql.Rows
	if err := d.Query(t.Context(), query, args, &rows); err != nil {
		return nil, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	for rows.Next() {
		row := []any{
			new(uuid.UUID), &entsql.NullScanner{S: new(uuid.UUID)}, new(sql.NullString), new(sql.NullTime),
			new(sql.NullInt64), new(sql.NullFloat64), new(sql.NullBool), new([]byte), new([]byte), new([]byte),
		}
		if err := rows.Scan(row...); err != nil {
			return nil, err
		}
		all = append(all, append(row, columns))
	}
	return all, rows.Err()
}

func TestTheDriverReadsWhatDatabaseSQLWould(t *testing.T) {
	db, err := Open(t.Context(), localtest.Postgres(t), time.Now, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	const values = `SELECT $1::uuid, v.* FROM unnest($2::bool[]) AS given LEFT JOIN (
		SELECT $1::uuid, 'é', '2026-01-31 09:30:00.123456+02'::timestamptz, 9007199254740993, 0.1::float8, true, '\x00ff'::bytea, '{"a": 1.50}'::json, '["b"]'::jsonb
	) AS v ON given`
	for _, given := range [][]bool{{}, {true, false, true}, {false, true, false}} {
		id := uuid.New()
		got, err := read(t, db.driver, values, id, given)
		want, _ := read(t, db.driver.Driver, values, id, given)
		if err != nil || len(got) != len(given) || !reflect.DeepEqual(got, want) {
			t.Errorf("%v: got %v and %v, want %v", given, got, err, want)
		}
	}
	for query, says := range map[string]string{
		`SELECT nothing`:                      "does not exist",
		`SELECT 1 / (random() * 0)::int`:      "division by zero",
		`SELECT 'too few columns'`:            "number of field descriptions",
		`SELECT 1, 2, 3, 4, 5, 6, 7, 8, 9, 0`: "cannot scan",
	} {
		if _, err := read(t, db.driver, query); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", query, err, says)
		}
	}
	if held := db.Pool.Stat().AcquiredConns(); held != 0 {
		t.Errorf("%d connections were not given back", held)
	}
}
