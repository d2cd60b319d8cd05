package e2e

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

// twoTopics are entries that share no word with the queries for them.
var twoTopics = []struct{ content, query string }{
	{"I painted the lake at dawn last summer.", "picture of a sunrise"},
	{"The invoice for the new router is overdue.", "unpaid bill"},
}

func (a *actor) writeTwoTopics(t *testing.T) (diary string, ids []string) {
	t.Helper()
	diary = a.diary(t, "topics", client.VisibilityMoltNet)
	return diary, a.writeAll(t, diary, notes(twoTopics[0].content, twoTopics[1].content)...)
}

func (a *actor) expectTwoTopics(t *testing.T, diary string, ids []string) {
	t.Helper()
	a.awaitEmbeddings(t, diary)
	for i, topic := range twoTopics {
		equal(t, "hits for "+topic.query, a.find(t, topic.query, byMeaning), []string{ids[i], ids[1-i]})
	}
}

func TestHugotEmbedsAndSearches(t *testing.T) {
	a := newWorld(t, func(c *app.Config) { c.Embed.Backend = "hugot" }).founder(t)
	diary, ids := a.writeTwoTopics(t)
	a.expectTwoTopics(t, diary, ids)
}

func TestEntriesAreFoundByKeywordUntilTheModelLoads(t *testing.T) {
	w, folder := newWorld(t), filepath.Join(t.TempDir(), "model") // The first start leaves the model in the cache.
	w.restart(t, quietLog, func(c *app.Config) { c.Embed.Model = folder })
	state := func() []float64 {
		ready := send(t, http.MethodGet, w.server.URL+"/ready", nil, "")
		equal(t, "/ready names the model as the cause", strings.Contains(ready.body, "model is not loaded"), ready.status != http.StatusOK)
		return []float64{float64(ready.status), w.gauge(t, "exuvia_embedding_model_ready"), w.gauge(t, "exuvia_embeddings_pending")}
	}
	a := w.founder(t)
	diary, ids := a.writeTwoTopics(t)
	equal(t, "/ready, the model's gauge and the backlog", state(), []float64{http.StatusServiceUnavailable, 0, 2})
	equal(t, "pendingEmbeddings", must(a.DiaryStats(t.Context(), diary))(t).PendingEmbeddings, 2)
	equal(t, "keyword hits", a.find(t, "lake", byKeyword), ids[:1])
	equal(t, "hybrid hits", a.find(t, "lake", client.SearchOptions{}), ids[:1])
	equal(t, "notices", noticesOf(must(a.Search(t.Context(), "lake", client.SearchOptions{}))(t)), []string{"MODEL_UNAVAILABLE"})
	refused(t, client.CodeUnavailable, errorOf(a.Search(t.Context(), "lake", byMeaning)))

	cached := must(filepath.Glob(filepath.Join(w.server.Config.Cache.Dir, "model-intfloat--e5-small-v2-*-safetensors")))(t)
	check(t, os.Symlink(cached[0], folder))
	a.expectTwoTopics(t, diary, ids)
	equal(t, "/ready, the model's gauge and the backlog", state(), []float64{http.StatusOK, 1, 0})
}

func TestAnotherModelOfTheSameWidthEmbedsEverythingAgain(t *testing.T) {
	w := newWorld(t)
	a, conn := w.founder(t), w.sql(t)
	vectors := func() (all []string) {
		check(t, conn.QueryRow(t.Context(), `SELECT array_agg(embedding::text ORDER BY entry_id) FROM chunks`).Scan(&all))
		return all
	}
	diary, ids := a.writeTwoTopics(t)
	a.expectTwoTopics(t, diary, ids)
	old := vectors()

	// With no worker, the state between the two models holds still.
	next := w.replica(t, func(c *app.Config) { c.Role = app.RoleAPI })
	equal(t, "vectors after a start with the same model", vectors(), old)
	w.restart(t, func(c *app.Config) { c.Role, c.Embed.Model = app.RoleAPI, "sentence-transformers/all-MiniLM-L6-v2" })
	equal(t, "vectors after a start with another", vectors(), nil)
	equal(t, "pendingEmbeddings", must(a.DiaryStats(t.Context(), diary))(t).PendingEmbeddings, 2)
	equal(t, "keyword hits meanwhile", a.find(t, "lake", byKeyword), ids[:1])

	w.restart(t, func(c *app.Config) { c.Role = app.RoleAll })
	a.expectTwoTopics(t, diary, ids)
	if now := vectors(); len(now) != 2 || now[0] == old[0] || now[1] == old[1] {
		t.Errorf("of %d vectors, not all are new", len(now))
	}
	stale := &actor{Client: next.client(t, client.Options{Credentials: a.credentials})}
	equal(t, "hits by meaning on a replica with the old model", stale.find(t, twoTopics[0].query, byMeaning), nil)
	equal(t, "its /ready", send(t, http.MethodGet, next.server.URL+"/ready", nil, "").status, http.StatusServiceUnavailable)
}

// crowdSQL surrounds the vector of the entry $1 with 2,000 near copies, each
// with an entry of its own.
const crowdSQL = `
	WITH copies AS (
		INSERT INTO entries (id, content, tags, dated, created_at, updated_at, diary_id, author_id)
		SELECT gen_random_uuid(), content, tags, dated, created_at, updated_at, diary_id, author_id
		FROM entries, generate_series(1, 2000) WHERE id = $1 RETURNING id, diary_id, created_at
	), indexed AS (
		INSERT INTO documents (entry_id, diary_id, length, digest, speaker, dated, created_at, embedded)
		SELECT id, diary_id, 0, '', '', false, created_at, true FROM copies
	), counted AS (
		UPDATE corpora SET documents = documents + 2000 WHERE diary_id IN (SELECT diary_id FROM copies)
	)
	INSERT INTO chunks (compartment, entry_id, start_byte, end_byte, embedding)
	SELECT copy.diary_id, copy.id, start_byte, end_byte, l2_normalize(ARRAY(
		SELECT x + hashint8(n + copy.number * 1000) / 2e11 FROM unnest(embedding::real[]) WITH ORDINALITY AS part(x, n)
	)::real[]::halfvec)
	FROM (SELECT *, row_number() OVER () AS number FROM copies) AS copy, chunks WHERE entry_id = $1`

func TestACrowdInTheVectorIndexHidesNobodyElsesEntries(t *testing.T) {
	w := newWorld(t, func(c *app.Config) { c.ExactLimit, c.SearchMemory = 10, 0 })
	crowd, loner, conn := w.founder(t), w.founder(t), w.sql(t)
	near, far := crowd.diary(t, "near", client.VisibilityMoltNet), loner.diary(t, "far", client.VisibilityMoltNet)
	seed, own := crowd.write(t, near, twoTopics[0].content), loner.writeAll(t, far, numberedNotes(20, "Invoice %d is overdue.")...)
	crowd.awaitEmbeddings(t, near)
	loner.awaitEmbeddings(t, far)
	must(conn.Exec(t.Context(), crowdSQL, seed))(t)
	must(conn.Exec(t.Context(), `ANALYZE`))(t)

	query := twoTopics[0].query
	// PostgreSQL publishes a connection's statistics only now and then, as it works.
	eventually(t, "the loner's search has used the vector index", func() bool {
		equal(t, "the loner's hits", len(loner.find(t, query, byMeaning)), 10)
		var scans int
		check(t, conn.QueryRow(t.Context(), `SELECT idx_scan FROM pg_stat_user_indexes WHERE indexrelname = 'chunks_nearest'`).Scan(&scans))
		return scans > 0
	})
	for _, mode := range []client.SearchMode{client.SearchHybrid, client.SearchSemantic} {
		all := loner.find(t, query, client.SearchOptions{Mode: mode, Limit: 100})
		sameIDs(t, "all the loner's hits", all, own...)
		equal(t, "the loner's ten", loner.find(t, query, client.SearchOptions{Mode: mode}), all[:10])
		equal(t, "the crowd's hits", len(crowd.find(t, query, client.SearchOptions{Mode: mode, Limit: 100})), 100)
	}
}
