package store

import (
	"context"
	"strings"

	"github.com/exuvia-dev/exuvia/ent/migrate"
)

// Drift returns the SQL that would make the database's tables match the ent
// schema. It is empty when the migrations are up to date.
func (db *DB) Drift(ctx context.Context) (string, error) {
	var sql strings.Builder
	// Atlas takes only the rows of database/sql.
	err := migrate.NewSchema(db.driver.Driver).WriteTo(ctx, &sql, migrate.WithDropColumn(true), migrate.WithDropIndex(true))
	return sql.String(), err
}
