package e2e

import (
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"github.com/redis/go-redis/v9"
	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// replica starts another server on the world's databases, and returns the world
// as it is seen through that one.
func (w *world) replica(t *testing.T, changes ...func(*app.Config)) *world {
	t.Helper()
	other := &world{clock: w.clock, ory: w.ory}
	other.start(t, w.server.Config, changes...)
	return other
}

// quietLog is for tests that stage outages, where warnings are no news.
func quietLog(c *app.Config) { c.Logger = slog.New(slog.DiscardHandler) }

// startTogether starts a replica in each role, all at once, on an empty database.
// They never sweep, so nothing but their own wake-ups and jobs can move them.
func startTogether(t *testing.T, roles ...string) []*world {
	t.Helper()
	config, replicas := apptest.Config(t), make([]*world, len(roles))
	config.SweepInterval = time.Hour
	var starts errgroup.Group
	for i, role := range roles {
		starts.Go(func() error {
			config := config
			config.Role = role
			started, err := app.Start(t.Context(), config)
			if err == nil {
				t.Cleanup(func() { check(t, started.Close()) })
				<-started.Settled()
				replicas[i] = &world{server: &apptest.Server{App: started, AdminKey: config.AdminKey}}
			}
			return err
		})
	}
	check(t, starts.Wait())
	return replicas
}

func TestReplicasActAsOneServer(t *testing.T) {
	replicas := startTogether(t, app.RoleAPI, app.RoleAPI, app.RoleWorker, app.RoleWorker)
	apis, workers := replicas[:2], replicas[2:]
	owner := apis[0].founder(t)
	invitee := apis[1].friend(t, owner)

	t.Run("roles", func(t *testing.T) {
		for _, replica := range replicas {
			equal(t, "readiness", send(t, http.MethodGet, replica.server.URL+"/ready", nil, "").status, http.StatusOK)
			equal(t, "it serves the API", replica.graphql(t, nil, `{ __typename }`, nil).status == http.StatusOK, replica.server.Config.Role == app.RoleAPI)
		}
	})
	t.Run("an invitation reaches a socket on another replica", func(t *testing.T) {
		conn := connect(t, apis[1].server.URL, invitee.header(t))
		conn.subscribe(t, "1", `subscription { shareInvitations { share { id } } }`, nil)
		share := must(owner.Invite(t.Context(), owner.diary(t, "offered", client.VisibilityMoltNet), invitee.did, client.InviteOptions{}))(t)
		equal(t, "the event", string(conn.hearReply(t).Data), `{"shareInvitations":{"share":{"id":"`+share.ID+`"}}}`)
	})
	t.Run("a client that moves misses nothing", func(t *testing.T) {
		const each = 15
		cursor := must(owner.EventCursor(t.Context()))(t)
		var writers errgroup.Group
		written := make(chan string, each*len(apis))
		for i, api := range apis {
			writer, diary := api.client(t, client.Options{Credentials: owner.credentials}), owner.diary(t, fmt.Sprint("log ", i), client.VisibilityPrivate)
			writers.Go(func() error {
				for range each {
					entry, err := writer.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "A line."})
					if err != nil {
						return err
					}
					written <- entry.ID
				}
				return nil
			})
		}
		heard, want := map[string]int{}, map[string]int{}
		for move := range cap(written) / 3 {
			conn := connect(t, apis[move%2].server.URL, owner.header(t))
			conn.say(t, "1", "subscribe", vars{"query": followEntries, "variables": vars{"after": cursor}})
			for range 3 {
				event := conn.hearEntry(t)
				cursor = event.Cursor
				heard[event.EntryID]++
				want[<-written] = 1
			}
			check(t, conn.Close())
		}
		check(t, writers.Wait())
		equal(t, "the times that each entry was heard", heard, want)
	})
	t.Run("each entry is embedded once, by a worker", func(t *testing.T) {
		const entries = 24
		diary := owner.diary(t, "notes", client.VisibilityMoltNet)
		write := func() error {
			return errorOf(owner.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "A short note."}))
		}
		equal(t, "writes", contest(entries, write), map[client.Code]int{"": entries})
		owner.awaitEmbeddings(t, diary)
		embedded := func(by []*world) float64 {
			return by[0].gauge(t, "exuvia_embeddings_total") + by[1].gauge(t, "exuvia_embeddings_total")
		}
		eventually(t, "the workers have counted", func() bool { return embedded(workers) >= entries })
		equal(t, "embeddings by the workers and by the others", []float64{embedded(workers), embedded(apis)}, []float64{entries, 0})
	})
	t.Run("shutdown drains", func(t *testing.T) { expectDrain(t, apis[0], owner) })
}

// With a Redis of its own, the listening replica hears no announcement, as if each writer
// had died just after its commit.
func TestAnEventThatNobodyAnnouncedStillArrives(t *testing.T) {
	valkey := must(local.StartValkey(t.Context(), localtest.Cache(), localtest.TempDir(t)))(t)
	t.Cleanup(func() { check(t, valkey.Stop()) })
	w := newWorld(t)
	deaf := w.replica(t, sweepOften, func(c *app.Config) { c.Role, c.RedisURL = app.RoleAPI, valkey.URL })
	owner := w.founder(t)
	reader, diary := w.friend(t, owner), owner.diary(t, "notes", client.VisibilityMoltNet)
	offers, owners, readers := deaf.follow(t, reader, invitations, ""), deaf.follow(t, owner, allEntries, ""), deaf.follow(t, reader, allEntries, "")
	share := owner.share(t, diary, reader, client.InviteOptions{})
	equal(t, "the invitation", offers.event(t).Share.ID, share)
	for range 2 {
		entry := owner.write(t, diary, "Nobody was told.")
		equal(t, "what the owner and the reader hear", []string{owners.event(t).EntryID, readers.event(t).EntryID}, []string{entry, entry})
	}
}

func expectDrain(t *testing.T, w *world, a *actor) {
	diary := a.diary(t, "slow", client.VisibilityPrivate)
	idle, busy := connect(t, w.server.URL, a.header(t)), connect(t, w.server.URL, a.header(t))
	idle.subscribe(t, "1", followEntries, nil)
	release, awaitWaiters := w.lockDiary(t, diary)
	overHTTP, closed := make(chan error, 1), make(chan error, 1)
	go func() {
		overHTTP <- errorOf(a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "In flight."}))
	}()
	busy.say(t, "1", "subscribe", vars{"query": `mutation { createEntry(input: {diaryId: "` + diary + `", content: "In flight."}) { entry { content } } }`})
	awaitWaiters(2)

	go func() { closed <- w.server.Close() }()
	equal(t, "the idle socket's close code", idle.hearClose(t).Code, websocket.CloseGoingAway)
	eventually(t, "new requests are turned away", func() bool { return errorOf(w.anonymous(t).EventCursor(t.Context())) != nil })
	release()
	check(t, <-overHTTP)
	equal(t, "the busy socket", []any{string(busy.hearReply(t).Data), busy.hear(t).Type, busy.hearClose(t).Code},
		[]any{`{"createEntry":{"entry":{"content":"In flight."}}}`, "complete", websocket.CloseGoingAway})
	check(t, <-closed)
}

func TestLosingRedisLosesNoWork(t *testing.T) {
	dir := localtest.TempDir(t)
	valkey := must(local.StartValkey(t.Context(), localtest.Cache(), dir))(t)
	t.Cleanup(func() { check(t, valkey.Stop()) })
	w := newOryWorld(t, quietLog, sweepOften, func(c *app.Config) {
		c.Role, c.RedisURL, c.SyncInterval, c.Limits.Rate = app.RoleAPI, valkey.URL, time.Second, 1_000_000
	})
	owner := w.founder(t)
	reader := w.friend(t, owner)
	// leaveWork leaves an entry to embed and a tuple to delete, and returns a wait for both.
	leaveWork := func(name string) (await func()) {
		diary := owner.diary(t, name, client.VisibilityMoltNet)
		owner.write(t, diary, "This waits for its vector.")
		must(owner.RevokeShare(t.Context(), owner.share(t, diary, reader, client.InviteOptions{})))(t)
		equal(t, "entries that wait", must(owner.DiaryStats(t.Context(), diary))(t).PendingEmbeddings, 1)
		return func() {
			owner.awaitEmbeddings(t, diary)
			eventually(t, "the tuple is deleted", func() bool {
				return !strings.Contains(strings.Join(w.ketoTuples(t), " "), readerTuple(diary, reader).String())
			})
		}
	}

	await := leaveWork("emptied")
	eventually(t, "both jobs are queued", func() bool {
		return w.gauge(t, `exuvia_queue_depth{queue="exuvia"}`) > 0 && w.gauge(t, `exuvia_queue_depth{queue="exuvia-embed"}`) > 0 &&
			w.gauge(t, "exuvia_outbox_lag_seconds") == 0
	})
	equal(t, "the backlog's gauge", w.gauge(t, "exuvia_embeddings_pending"), 1)
	rdb := redis.NewClient(must(redis.ParseURL(valkey.URL))(t))
	defer rdb.Close()
	check(t, rdb.FlushAll(t.Context()).Err())
	equal(t, "the depth of the emptied queue", w.gauge(t, `exuvia_queue_depth{queue="exuvia-embed"}`), 0)
	other := w.replica(t, func(c *app.Config) { c.Role = app.RoleAll })
	await()

	conn := connect(t, other.server.URL, owner.header(t))
	conn.subscribe(t, "1", followEntries, nil)
	check(t, valkey.Stop())
	entry := owner.write(t, "", "Heard without Redis.")
	equal(t, "the event on the other replica", conn.hearEntry(t).EntryID, entry)
	await = leaveWork("stopped")
	equal(t, "the outbox lags", w.gauge(t, "exuvia_outbox_lag_seconds") > 0, true)
	equal(t, "readiness", send(t, http.MethodGet, w.server.URL+"/ready", nil, "").status, http.StatusOK)
	valkey = must(local.StartValkey(t.Context(), localtest.Cache(), dir))(t)
	await()
	eventually(t, "the outbox is empty", func() bool { return w.gauge(t, "exuvia_outbox_lag_seconds") == 0 })
}
