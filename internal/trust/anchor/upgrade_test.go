package anchor_test

import (
	"database/sql"
	"testing"

	"github.com/pressly/goose/v3"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/migrations"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestRecordsFromBeforeAnchorsGetTheirs(t *testing.T) {
	t.Parallel()
	ctx, url := t.Context(), localtest.Postgres(t)
	old := must(sql.Open("pgx", url))
	defer old.Close()
	must(must(goose.NewProvider(goose.DialectPostgres, old, migrations.Files)).UpTo(ctx, 4))
	equal(t, "the version", must(goose.GetDBVersionContext(ctx, old)), 4)
	credential, complete, proposed := protocol.HashOf([]byte("a")), protocol.HashOf([]byte("b")), protocol.HashOf([]byte("c"))
	must(old.ExecContext(ctx, `
		WITH a AS (
			INSERT INTO agents (id, did, fingerprint, public_key, created_at) VALUES (gen_random_uuid(), '', '', '', now()) RETURNING id
		), c AS (
			INSERT INTO credentials (id, document, document_id, hash, type, grants, issuer_did, issued_at, expires_at, created_at, subject_id)
			SELECT gen_random_uuid(), '', '', $1, '', false, '', now(), now(), '2026-01-01', id FROM a
		)
		INSERT INTO interactions (id, document, document_id, hash, evidence_hash, type, vertical, occurred_at, created_at, completed_at, first_id, second_id)
		SELECT gen_random_uuid(), '', hash, hash, '', '', '', now(), now(), completed, id, id
		FROM a, (VALUES ($2::text, '2026-01-01'::timestamptz), ($3, NULL)) AS i (hash, completed)`,
		credential.String(), complete.String(), proposed.String()))

	w := settings{PostgresURL: url, Dir: t.TempDir()}.start(t)
	must(w.Gather(ctx))
	w.send()
	w.confirmed(credential, complete)
	equal(t, "the anchor of a proposal", must(w.Find(ctx, proposed.String())), (*anchor.Anchor)(nil))
}
