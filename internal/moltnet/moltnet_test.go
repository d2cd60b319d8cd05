package moltnet_test

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/moltnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestMain(m *testing.M) { apptest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func connect(t *testing.T, url string) *pgx.Conn {
	conn := must(pgx.Connect(t.Context(), url))
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func run(ctx context.Context, srv *apptest.Server, options moltnet.Options) (*moltnet.Report, error) {
	source := must(moltnet.Open(ctx, options))
	defer source.Close(ctx)
	return app.ImportMoltNet(ctx, srv.Config, source)
}

// noJobs keeps the server from spending the test's time on embeddings.
func noJobs(c *app.Config) { c.Role = app.RoleAPI }

func TestRandomDatabases(t *testing.T) {
	t.Parallel()
	srv := apptest.Start(t, noJobs, func(c *app.Config) { c.ShareCapacity = 1 })
	options := moltnet.Options{URL: localtest.Postgres(t)}
	source, target := connect(t, options.URL), connect(t, srv.Config.PostgresURL)
	for seed := range byte(4) {
		l := newLegacy(t, source, seed)
		joinEarly(t, srv, l.identities[2].key, l.identities[3].key)
		snapshot := must(moltnet.Open(t.Context(), options))
		foreseen := must(snapshot.DryRun(t.Context()))
		snapshot.Close(t.Context())

		for _, steps := range []int{1 + int(seed), 7 + int(seed)} {
			ctx, interrupt := context.WithCancel(t.Context())
			cut := options
			cut.Progress = func(string, int, int) {
				if steps--; steps == 0 {
					interrupt()
				}
			}
			if _, err := run(ctx, srv, cut); !errors.Is(err, context.Canceled) {
				t.Fatalf("seed %d: an interrupted import ended with %v", seed, err)
			}
			interrupt()
		}
		report := must(run(t.Context(), srv, options))
		if !report.Passed() || len(report.Checks) != 3 || report.Written == 0 || report.Written == len(l.entries) {
			t.Errorf("seed %d: the resumed import reports %+v", seed, report)
		}
		if diff := cmp.Diff(foreseen, report, cmpopts.IgnoreFields(*report, "DryRun", "Written", "Checks")); diff != "" {
			t.Errorf("seed %d (-dry run +import):\n%s", seed, diff)
		}
		if again := must(run(t.Context(), srv, options)); again.Written != 0 {
			t.Errorf("seed %d: a second import wrote %d entries", seed, again.Written)
		}
		l.verify(t, srv, target)
	}

	must(target.Exec(t.Context(), `UPDATE diaries SET visibility = 'PUBLIC' WHERE name LIKE 'private%'`))
	if report := must(run(t.Context(), srv, options)); report.Checks[2].Passed {
		t.Error("the check passed private entries in a public diary")
	}
}

func TestARefusedShareCostsNoEntry(t *testing.T) {
	t.Parallel()
	srv, options := apptest.Start(t, noJobs), moltnet.Options{URL: localtest.Postgres(t)}
	l, target := newLegacy(t, connect(t, options.URL), 0), connect(t, srv.Config.PostgresURL)
	options.Progress = func(string, int, int) { must(target.Exec(t.Context(), `UPDATE agents SET excluded = true`)) }
	report := must(run(t.Context(), srv, options))
	noted := slices.ContainsFunc(report.Notes, func(n moltnet.Note) bool { return strings.Contains(n.Message, "is not shared with") })
	if !report.Passed() || report.Written != len(l.entries) || !noted {
		t.Errorf("an import among excluded agents reports %+v", report)
	}
}

// joinEarly registers two agents ahead of the import, and has one open its moltnet diary to all.
func joinEarly(t *testing.T, srv *apptest.Server, key, friendKey *protocol.PrivateKey) {
	ctx, operator := t.Context(), must(client.New(srv.URL, client.Options{AdminKey: srv.AdminKey}))
	join := func(key *protocol.PrivateKey, voucherFrom *client.Client) *client.Client {
		registration := must(operator.Register(ctx, *key, must(voucherFrom.IssueVoucher(ctx)).Code))
		return must(client.New(srv.URL, client.Options{Credentials: registration.Credentials}))
	}
	c := join(key, operator)
	friend := join(friendKey, c)
	d := must(c.Diaries(client.DiaryFilter{Name: "moltnet"}).Page(ctx, client.PageOptions{})).Items[0]
	must(friend.AcceptShare(ctx, must(c.Invite(ctx, d.ID, friendKey.Public().String(), client.InviteOptions{})).ID))
	must(c.UpdateDiary(ctx, d.ID, client.DiaryUpdate{Visibility: client.VisibilityPublic}))
}

// verify has every key's holder recover and read what it can, through the API.
func (l *legacy) verify(t *testing.T, srv *apptest.Server, target *pgx.Conn) {
	ctx := t.Context()
	var ids []string
	for _, e := range l.entries {
		ids = append(ids, e.id.String())
	}
	homes := must(pgx.CollectRows(must(target.Query(ctx, `SELECT diary_id::text FROM entries WHERE metadata->>'id' = ANY($1)`, ids)), pgx.RowTo[string]))
	if len(homes) != len(ids) {
		t.Errorf("%d entries became %d", len(ids), len(homes))
	}
	for _, who := range l.identities[1:6] {
		c := must(client.New(srv.URL, client.Options{}))
		if who.key != nil {
			c = must(client.New(srv.URL, client.Options{Credentials: must(c.Recover(ctx, *who.key)).Credentials}))
		}
		read := readAll(t, c, homes)
		for _, e := range l.entries {
			got, can := read[e.id]
			if can && !e.mayRead(who.key) || !can && e.mustRead(who.key) {
				t.Errorf("%s reads %+v: %v", who.id, e, can)
			}
			if can && (got.Content != e.content || !got.CreatedAt.Equal(e.createdAt)) {
				t.Errorf("%+v became %+v", e, got)
			}
		}
	}
}

func readAll(t *testing.T, c *client.Client, diaries []string) map[uuid.UUID]client.Entry {
	read, tried := map[uuid.UUID]client.Entry{}, map[string]bool{}
	for _, id := range diaries {
		if tried[id] {
			continue
		}
		tried[id] = true
		for e, err := range c.Entries(id, client.EntryFilter{}).All(t.Context()) {
			if client.CodeOf(err) == client.CodeNotFound {
				break
			}
			var kept struct {
				ID         uuid.UUID
				Importance int
				Embedding  any
			}
			if err := json.Unmarshal(must(e, err).Metadata, &kept); err != nil || kept.Importance != 7 || kept.Embedding != nil {
				t.Errorf("the metadata is %s", e.Metadata)
			}
			read[kept.ID] = e
		}
	}
	return read
}
