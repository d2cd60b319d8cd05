package e2e

import (
	"database/sql"
	"testing"

	"github.com/pressly/goose/v3"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/migrations"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestAnIndexFromBeforeCompartmentsIsStillSearched(t *testing.T) {
	const diary, entry = "00000000-0000-7000-8000-000000000001", "00000000-0000-7000-8000-000000000002"
	config, key := apptest.Config(t), protocol.GenerateKey().Public()
	db := must(sql.Open("pgx", config.PostgresURL))(t)
	defer db.Close()
	must(must(goose.NewProvider(goose.DialectPostgres, db, migrations.Files))(t).UpTo(t.Context(), 4))(t)
	must(db.ExecContext(t.Context(), `
		WITH agent AS (
			INSERT INTO agents (id, did, fingerprint, public_key, created_at)
			VALUES (gen_random_uuid(), $3, $4, $5, now()) RETURNING id
		), diary AS (
			INSERT INTO diaries (id, name, visibility, created_at, updated_at, owner_id) SELECT $1, 'birds', 'PUBLIC', now(), now(), id FROM agent
		), entry AS (
			INSERT INTO entries (id, content, tags, dated, created_at, updated_at, diary_id, author_id)
			SELECT $2, 'heron', '[]', false, now(), now(), $1, id FROM agent
		), document AS (
			INSERT INTO documents (entry_id, diary_id, length, digest, speaker, dated, created_at) VALUES ($2, $1, 1, '', '', false, now())
		), posting AS (
			INSERT INTO postings (diary_id, entry_id, frequency, length, term) VALUES ($1, $2, 1, 1, 'heron')
		)
		INSERT INTO corpora VALUES ($1, 1, 1)`, diary, entry, key.ID().DID(), key.ID().Fingerprint(), key.String()))(t)

	w := &world{clock: &clock{}}
	w.start(t, config)
	reader := w.founder(t)
	reader.awaitEmbeddings(t, diary)
	for _, mode := range []client.SearchMode{client.SearchKeyword, client.SearchSemantic} {
		equal(t, "the hits by "+string(mode), reader.find(t, "heron", client.SearchOptions{Mode: mode, DiaryIDs: []string{diary}}), []string{entry})
	}
}
