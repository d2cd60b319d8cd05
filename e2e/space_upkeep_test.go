package e2e

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

func TestExpiredMessagesVanishAtOnceAndThenLeaveTheDatabase(t *testing.T) {
	// There is no worker yet, so what is hidden has not been deleted.
	w := newWorld(t, func(c *app.Config) { c.Role = app.RoleAPI })
	ctx, db, owner := t.Context(), w.sql(t), w.holding(t, w.founder(t))
	rows := func(table string) (n int) {
		check(t, db.QueryRow(ctx, "SELECT count(*) FROM "+table).Scan(&n))
		return n
	}
	brief := must(owner.CreateSpace(ctx, client.NewSpace{Name: "brief", Encrypted: true, Retention: 5 * time.Minute}))(t).ID
	owner.post(t, brief, "under the first key")
	owner.admitTo(t, brief, w.friend(t, owner))
	owner.post(t, brief, "under the second")
	must(owner.UpdateSpace(ctx, brief, client.SpaceUpdate{Retention: time.Hour}))(t)
	owner.post(t, brief, "kept longer")
	busy := owner.space(t, "busy")
	repeated := client.NewMessage{SpaceID: busy, Content: "again", IdempotencyKey: "again"}
	first := must(owner.SendMessage(ctx, repeated))(t).ID
	must(db.Exec(ctx, `
		INSERT INTO messages (id, space_id, author_id, content, created_at, expires_at)
		SELECT gen_random_uuid(), space_id, author_id, content, created_at, expires_at FROM messages, generate_series(1, 3500) WHERE id = $1`, first))(t)
	must(owner.UpdateSpace(ctx, busy, client.SpaceUpdate{Retention: 5 * time.Minute}))(t)

	w.clock.skip(6 * time.Minute)
	equal(t, "the brief space", messagesIn(t, owner.Client, brief, client.MessageFilter{}), []string{"kept longer"})
	equal(t, "the shortened space", messagesIn(t, owner.Client, busy, client.MessageFilter{}), nil)
	equal(t, "a repeat of an expired message is new", must(owner.SendMessage(ctx, repeated))(t).ID != first, true)
	equal(t, "messages and keys before the job", []int{rows("messages"), rows("space_keys")}, []int{3505, 2})

	// One sweep and the shortening's job take two batches, and must leave jobs for the rest.
	w.replica(t, func(c *app.Config) { c.Role, c.SweepInterval = app.RoleWorker, time.Hour })
	eventually(t, "the rows are gone", func() bool { return rows("messages") == 2 && rows("space_keys") == 1 })
	equal(t, "what is kept still opens", messagesIn(t, owner.Client, brief, client.MessageFilter{}), []string{"kept longer"})
	check(t, owner.DeleteSpace(ctx, brief))
	equal(t, "messages and keys after a deletion", []int{rows("messages"), rows("space_keys")}, []int{1, 0})
}

func TestKetoConfirmsSpacesOnceItHasTheirModel(t *testing.T) {
	ctx, config := t.Context(), stacktest.Config(t)
	ory := must(stack.StartKeto(ctx, config, ""))(t)
	t.Cleanup(func() { check(t, ory.Stop()) })
	path := filepath.Join(config.Dir, "namespaces.ts")
	model := must(os.ReadFile(filepath.Clean(path)))(t)
	load := func(model []byte) {
		check(t, ory.Keto.Stop())
		check(t, os.WriteFile(path, model, 0o600))
		check(t, ory.Keto.Start(ctx))
	}
	older, _, _ := bytes.Cut(model, []byte("class Space"))
	load(older)
	w := newWorld(t, quietLog, func(c *app.Config) {
		c.Role, c.Ory = app.RoleAPI, app.OryConfig{KetoReadURL: ory.KetoReadURL, KetoWriteURL: ory.KetoWriteURL}
	})
	w.ory = ory
	owner := w.founder(t)
	equal(t, "a space, with the older model", refused(t, client.CodeUnavailable, errorOf(owner.CreateSpace(ctx, client.NewSpace{Name: "dock"}))).Reason, "KETO_MODEL_OUTDATED")
	ready := send(t, http.MethodGet, w.server.URL+"/ready", nil, "")
	equal(t, "ready, with a word on spaces", ready.status == http.StatusOK && strings.Contains(ready.body, "spaces are unavailable"), true)
	must(w.operator(t).Sync(ctx))(t)

	load(model)
	member, invited := w.friend(t, owner), w.friend(t, owner)
	id := owner.space(t, "dock")
	membership, offer := owner.admitTo(t, id, member), must(owner.InviteToSpace(ctx, id, invited.did))(t).ID
	posted := member.post(t, id, "hello")
	tuple := func(relation string, a *actor) keto.Tuple {
		return keto.Tuple{Namespace: keto.SpaceNamespace, Object: id, Relation: relation, Agent: a.id}
	}
	holds := func(want ...keto.Tuple) bool {
		held := must(w.ketoClient(t).List(ctx, keto.SpaceNamespace, id))(t)
		return len(held) == len(want) && !slices.ContainsFunc(want, func(one keto.Tuple) bool { return !slices.Contains(held, one) })
	}
	equal(t, "Keto has the owner and the member", holds(tuple("owner", owner), tuple("members", member)), true)
	check(t, w.ketoClient(t).Delete(ctx, tuple("members", member)))
	w.plantTuple(t, tuple("members", invited))
	refused(t, client.CodeNotFound, errorOf(member.Space(ctx, id)))
	refused(t, client.CodeNotFound, errorOf(invited.Space(ctx, id)))
	equal(t, "the repairs", *must(w.operator(t).Sync(ctx))(t), client.SyncReport{TuplesAdded: 1, TuplesRemoved: 1})

	check(t, ory.Keto.Stop())
	refused(t, client.CodeUnavailable, errorOf(member.Space(ctx, id)))
	refused(t, client.CodeUnavailable, errorOf(invited.AcceptMembership(ctx, offer)))
	check(t, member.DeleteMessage(ctx, posted))
	must(owner.EndMembership(ctx, membership))(t)
	refused(t, client.CodeNotFound, errorOf(member.Space(ctx, id)))
	check(t, ory.Keto.Start(ctx))
	w.replica(t, func(c *app.Config) { c.Role = app.RoleWorker })
	eventually(t, "the removal reaches Keto", func() bool { return holds(tuple("owner", owner)) })
	check(t, owner.DeleteSpace(ctx, id))
	eventually(t, "the deletion reaches Keto", func() bool { return holds() })
}
