package standing

import (
	"log/slog"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

func TestMain(m *testing.M) { localtest.Main(m) }

// syntheticBoard loads a random network straight into the tables, without the
// signed documents that its endorsements would have.
func syntheticBoard(tb testing.TB, agents int) *Board {
	tb.Helper()
	ctx := tb.Context()
	db, err := store.Open(ctx, localtest.Postgres(tb), time.Now, nil)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = db.Close() })
	options, err := redis.ParseURL(localtest.Valkey(tb))
	if err != nil {
		tb.Fatal(err)
	}
	log, err := events.Open(ctx, db, redis.NewClient(options), slog.Default())
	if err != nil {
		tb.Fatal(err)
	}
	err = db.Exec(ctx, strings.ReplaceAll(`
		SET LOCAL session_replication_role = replica;
		SELECT setseed(0.5);
		INSERT INTO agents (id, did, fingerprint, public_key, created_at)
		SELECT md5(n::text)::uuid, 'did:' || n, '', '', now() FROM generate_series(1, AGENTS) AS n;
		INSERT INTO seeds (id, agent_id, label, base_score) SELECT gen_random_uuid(), md5(n::text)::uuid, '', 80 FROM generate_series(1, 10) AS n;
		INSERT INTO endorsements (id, credential_id, interaction_id, issuer_id, subject_id, skill, folded_skill, vertical, confidence, created_at, expires_at)
		SELECT uuidv7(), uuidv7(), uuidv7(), md5((1 + n / 10)::text)::uuid, md5(random(1, AGENTS)::text)::uuid,
			'', '', 'skill', random(1, 10) / 10.0, now(), now() + interval '1 day'
		FROM generate_series(0, AGENTS * 10 - 1) AS n;
		ANALYZE`, "AGENTS", strconv.Itoa(agents)))
	if err != nil {
		tb.Fatal(err)
	}
	return &Board{DB: db, Events: log}
}

func TestARecountWritesOnlyWhatChanged(t *testing.T) {
	b := syntheticBoard(t, 200)
	written := func() (rows int) {
		since := b.DB.Now()
		if err := b.Recompute(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := b.DB.Pool.QueryRow(t.Context(), `SELECT count(*) FROM standings WHERE updated_at >= $1`, since).Scan(&rows); err != nil {
			t.Fatal(err)
		}
		return rows
	}
	if first, second := written(), written(); first < 190 || second != 0 {
		t.Errorf("two recounts of one network wrote %d and %d rows, want nearly 200 and 0", first, second)
	}
}

// One more seed moves every weight, so each run writes every row.
func BenchmarkRecompute(b *testing.B) {
	board := syntheticBoard(b, 100_000)
	if err := board.Recompute(b.Context()); err != nil {
		b.Fatal(err)
	}
	for n := 11; b.Loop(); n++ {
		err := board.DB.Exec(b.Context(), `INSERT INTO seeds (id, agent_id, label, base_score) VALUES (uuidv7(), md5($1)::uuid, '', 80)`, strconv.Itoa(n))
		if err == nil {
			err = board.Recompute(b.Context())
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
