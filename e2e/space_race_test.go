package e2e

import (
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// inTurn starts each call once the one before it waits for a space's lock, and
// then lets them have the lock in that order. The world must be the test's own.
func (w *world) inTurn(t *testing.T, spaceID string, calls ...func() error) []error {
	t.Helper()
	ctx, observer := t.Context(), w.sql(t)
	holder := must(w.sql(t).Begin(ctx))(t)
	must(holder.Exec(ctx, `SELECT FROM spaces WHERE id = $1 FOR NO KEY UPDATE`, spaceID))(t)
	var running errgroup.Group
	results := make([]error, len(calls))
	for i, call := range calls {
		running.Go(func() error { results[i] = call(); return nil })
		eventually(t, "the call waits for the space", func() bool {
			var waiting int
			check(t, observer.QueryRow(ctx, `
				SELECT count(*) FROM pg_stat_activity
				WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '%FROM "spaces"%'`).Scan(&waiting))
			return waiting > i
		})
	}
	check(t, holder.Rollback(ctx))
	check(t, running.Wait())
	return results
}

func TestChangesToASpaceTakeTurns(t *testing.T) {
	t.Parallel()
	ctx, w := t.Context(), newWorld(t)
	owner := w.holding(t, w.founder(t))
	first, second := w.holding(t, w.friend(t, owner)), w.friend(t, owner)

	t.Run("a departure overtakes two messages", func(t *testing.T) {
		id := must(owner.CreateSpace(ctx, client.NewSpace{Name: "vault", Encrypted: true}))(t).ID
		membership := owner.admitTo(t, id, first)
		before := must(owner.SendMessage(ctx, client.NewMessage{SpaceID: id, Content: "for two"}))(t)
		send := func(a *actor, text string) func() error {
			return func() error { return errorOf(a.SendMessage(ctx, client.NewMessage{SpaceID: id, Content: text})) }
		}
		// Both are sealed with the key that the member has, before it is removed.
		results := w.inTurn(t, id, func() error { return errorOf(owner.EndMembership(ctx, membership)) }, send(owner, "for one"), send(first, "too late"))
		check(t, results[0])
		check(t, results[1])
		refused(t, client.CodeNotFound, results[2])

		kept := must(owner.Messages(id, client.MessageFilter{}).Page(ctx, client.PageOptions{}))(t)
		equal(t, "the count, and the last message with its epoch",
			[]any{kept.Total, kept.Items[0].Content, kept.Items[0].Epoch}, []any{2, "for one", before.Epoch + 1})
		keys := storedSpaceKeys(t, w.sql(t))
		equal(t, "the new key is sealed to the one who left", keys[len(keys)-1].Recipient(first.did) != nil, false)
	})

	t.Run("two invitations want the last place", func(t *testing.T) {
		id := owner.space(t, "hall")
		must(w.sql(t).Exec(ctx, `
			WITH crowd AS (
				INSERT INTO agents (id, did, fingerprint, public_key, created_at)
				SELECT gen_random_uuid(), 'did:moltrust:' || i, i, i, now() FROM generate_series(1, $3::int) i RETURNING id
			)
			INSERT INTO memberships (id, space_id, space_name, owner_id, agent_id, status, offers, created_at, invited_at)
			SELECT gen_random_uuid(), $1, 'hall', $2, id, 'PENDING', 1, now(), now() FROM crowd`, id, owner.id, protocol.MaxSpaceRecipients-2))(t)
		invite := func(a *actor) func() error {
			return func() error { return errorOf(owner.InviteToSpace(ctx, id, a.did)) }
		}
		results := w.inTurn(t, id, invite(first), invite(second))
		check(t, results[0])
		equal(t, "the second's refusal", refused(t, client.CodeLimitExceeded, results[1]).Reason, "SPACE_FULL")

		must(first.DeclineMembership(ctx, must(owner.InviteToSpace(ctx, id, first.did))(t).ID))(t)
		check(t, invite(second)())
	})
}
