package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

const idleSetting = "idle_in_transaction_session_timeout"

// limitIdling has PostgreSQL end the session of a replica that froze or vanished
// in a transaction. Its locks would otherwise stop the writes of all the others,
// for hours or for good. Twenty seconds are more than a call to Ory may take, and
// less than a waiting request has. What the operator has set stays.
func limitIdling(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, `
		SELECT set_config(name, wanted, false)
		FROM (VALUES ('`+idleSetting+`', '20s'), ('tcp_keepalives_idle', '30'), ('tcp_keepalives_interval', '10'), ('tcp_keepalives_count', '3'))
			AS limits(name, wanted) JOIN pg_settings USING (name)
		WHERE source = 'default'`)
	return err
}

// Unhurried lets the context's transaction stand idle for as long as work takes.
// It must hold no lock yet that a request could wait for.
func (db *DB) Unhurried(ctx context.Context, work func() error) error {
	var limit string
	if err := db.Each(ctx, `SHOW `+idleSetting, nil, []any{&limit}, func() {}); err != nil {
		return err
	}
	if err := db.Exec(ctx, `SET LOCAL `+idleSetting+` = 0`); err != nil {
		return err
	}
	if err := work(); err != nil {
		return err
	}
	return db.Exec(ctx, `SELECT set_config($1, $2, true)`, idleSetting, limit)
}
