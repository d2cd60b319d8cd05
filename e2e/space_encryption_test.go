package e2e

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// TestAnEncryptedSpaceKeepsItsSecrets has a world of its own, since it alters rows as a dishonest operator would.
func TestAnEncryptedSpaceKeepsItsSecrets(t *testing.T) {
	t.Parallel()
	ctx, w := t.Context(), newWorld(t)
	db, alice := w.sql(t), w.founder(t)
	bob, carol, mallory := w.friend(t, alice), w.friend(t, alice), w.friend(t, alice)
	keyless, known := bob.Client, t.TempDir()
	for _, a := range []*actor{alice, bob, carol} {
		a.Client = w.client(t, client.Options{Credentials: a.credentials, Keys: []protocol.PrivateKey{a.key}, KnownSpaces: known})
	}
	space := must(alice.CreateSpace(ctx, client.NewSpace{Name: "vault", Encrypted: true}))(t).ID
	join := func(a *actor, ref string) string {
		return must(a.AcceptMembership(ctx, must(alice.InviteToSpace(ctx, space, ref))(t).ID))(t).ID
	}
	send := func(a *actor, text string) (*client.Message, error) {
		return a.SendMessage(ctx, client.NewMessage{SpaceID: space, Content: "quince " + text, IdempotencyKey: text})
	}
	read := func(c *client.Client, words string) (texts []string) {
		for m, err := range c.Messages(space, client.MessageFilter{Text: words}).All(ctx) {
			check(t, err)
			texts = append(texts, strings.TrimPrefix(m.Content, "quince "))
		}
		return texts
	}
	alter := func(statement string, args ...any) {
		t.Helper()
		equal(t, "rows altered", must(db.Exec(ctx, statement, args...))(t).RowsAffected(), 1)
	}
	start := must(alice.EventCursor(ctx))(t)

	// Each change of members or of a member's key starts an epoch, and a repeat outlasts that.
	must(send(alice, "alone"))(t)
	join(bob, bob.key.Public().String())
	carols := join(carol, carol.did)
	first := must(send(carol, "Café for three"))(t)
	equal(t, "what Carol reads", read(carol.Client, ""), []string{"Café for three"})
	early := must(send(bob, "early"))(t)
	must(carol.EndMembership(ctx, carols))(t)
	equal(t, "a repeat in a later epoch", must(send(bob, "early"))(t), early)
	refused(t, client.CodeConflict, errorOf(bob.SendMessage(ctx, client.NewMessage{SpaceID: space, Content: "other", IdempotencyKey: "early"})))
	equal(t, "the epoch without Carol", must(send(alice, "without Carol"))(t).Epoch, first.Epoch+1)
	for _, a := range []*actor{alice, bob} {
		must(a.RotateKey(ctx, a.key, protocol.GenerateKey()))(t)
	}
	var senders errgroup.Group
	for i, a := range []*actor{alice, bob, alice, bob} {
		senders.Go(func() error { return errorOf(send(a, fmt.Sprint("racer ", i))) })
	}
	check(t, senders.Wait())
	equal(t, "what Bob reads", slices.Sorted(slices.Values(read(bob.Client, ""))),
		[]string{"Café for three", "early", "racer 0", "racer 1", "racer 2", "racer 3", "without Carol"})
	equal(t, "a search", read(bob.Client, "THREE, cafe"), []string{"Café for three"})
	racers := bob.Messages(space, client.MessageFilter{Text: "racer"})
	page := must(racers.Page(ctx, client.PageOptions{Limit: 3}))(t)
	rest := must(racers.Page(ctx, client.PageOptions{Limit: 3, After: page.Next}))(t)
	equal(t, "a search's pages", []any{len(page.Items), len(rest.Items), rest.Next}, []any{3, 1, ""})
	for e, err := range alice.WatchMessages(ctx, space, client.WatchOptions{After: start}) {
		check(t, err)
		equal(t, "the first event", e.Message.Content, "quince alone")
		break
	}
	equal(t, "without keys", must(keyless.Messages(space, client.MessageFilter{}).Page(ctx, client.PageOptions{}))(t).Items[0].Unreadable, true)
	equal(t, "sending without keys", refused(t, client.CodeBadUserInput, errorOf(send(&actor{Client: keyless}, "bare"))).Reason, client.ReasonKeyMissing)

	// With every row in hand, Carol opens what was sent while she was in, and the rows give away no more.
	keys, opened, dump := storedSpaceKeys(t, db), 0, dumpTables(t, db)
	type row struct{ Author, Content string }
	rows := must(db.Query(ctx, `SELECT a.did, m.content FROM messages m JOIN agents a ON a.id = m.author_id`))(t)
	for _, m := range must(pgx.CollectRows(rows, pgx.RowToStructByPos[row]))(t) {
		for _, key := range keys {
			for _, r := range key.Recipients {
				if secret, err := key.Open(r.DID, carol.key); err == nil && errorOf(secret.Open(m.Author, must(protocol.ParseCiphertext(m.Content))(t))) == nil {
					opened++
				}
			}
		}
	}
	equal(t, "epochs, and messages that Carol opens", []int{len(keys), opened}, []int{4, 2})
	secret := must(keys[0].Recipient(alice.did).Secret.Open(alice.key))(t)
	for _, leak := range []string{"quince", hex.EncodeToString([]byte("quince")), hex.EncodeToString(secret), base64.RawStdEncoding.EncodeToString(secret)} {
		equal(t, "the database holds "+leak, strings.Contains(dump, leak), false)
	}
	equal(t, "the dump holds the space", strings.Contains(dump, "vault"), true)

	// A member, a key, an owner or plainness that is slipped in gets nothing sealed or sent.
	stopped := func(a *actor, reason string) {
		t.Helper()
		equal(t, "the refusal", refused(t, client.CodeForbidden, errorOf(send(a, "to the wrong ears"))).Reason, reason)
		equal(t, "epochs", len(storedSpaceKeys(t, db)), len(keys))
	}
	alter(`UPDATE memberships SET agent_id = $1, status = 'ACCEPTED' WHERE id = $2`, mallory.id, carols)
	stopped(bob, client.ReasonUnproven)
	must(alice.EndMembership(ctx, carols))(t)

	const swapKey = `UPDATE agent_keys SET public_key = $2 WHERE agent_id = $1 AND retired_at IS NULL`
	bobsKey := must(bob.Viewer(ctx))(t).PublicKey
	alter(swapKey, bob.id, protocol.GenerateKey().Public().String())
	stopped(alice, client.ReasonUnproven)
	alter(swapKey, bob.id, bobsKey)

	restarted := &actor{Client: w.client(t, client.Options{Credentials: bob.credentials, KnownSpaces: known})}
	alter(`UPDATE spaces SET owner_id = $1`, mallory.id)
	stopped(bob, client.ReasonSpaceChanged)
	alter(`UPDATE spaces SET owner_id = $1, encrypted = false`, alice.id)
	stopped(restarted, client.ReasonSpaceChanged)
	alter(`UPDATE spaces SET encrypted = true`)

	// A key that no member signed opens nothing and is replaced, and a forged message spoils no other.
	present := keys[len(keys)-1]
	forged := must(protocol.NewSigner(mallory.key).SpaceKey(space, present.Epoch, append(present.Recipients, protocol.SpaceRecipient{DID: mallory.did, PublicKey: mallory.key.Public()})))(t)
	alter(`UPDATE space_keys SET document = $1, sealer_id = $2 WHERE epoch = $3`, []byte(forged.Bytes()), mallory.id, present.Epoch)
	alter(`UPDATE messages SET content = $1, epoch = $2 WHERE id = $3`, must(forged.Open(mallory.did, mallory.key))(t).Seal(bob.did, []byte("lie")).String(), present.Epoch, early.ID)
	alter(`UPDATE messages SET content = 'lie', epoch = NULL WHERE id = $1`, first.ID)
	equal(t, "the epoch after a forgery", must(send(bob, "still ours"))(t).Epoch, present.Epoch+1)
	equal(t, "what Alice reads", read(alice.Client, ""), []string{"still ours", "", "", "", "", "without Carol", "", "", "alone"})
}

func storedSpaceKeys(t *testing.T, db *pgx.Conn) (keys []*protocol.SpaceKey) {
	t.Helper()
	rows := must(db.Query(t.Context(), `SELECT document FROM space_keys ORDER BY epoch`))(t)
	for _, document := range must(pgx.CollectRows(rows, pgx.RowTo[[]byte]))(t) {
		keys = append(keys, must(protocol.ParseSpaceKey(document))(t))
	}
	return keys
}

// dumpTables returns every row of every table, as text.
func dumpTables(t *testing.T, db *pgx.Conn) string {
	t.Helper()
	var dump strings.Builder
	rows := must(db.Query(t.Context(), `SELECT quote_ident(tablename) FROM pg_tables WHERE schemaname = current_schema()`))(t)
	for _, table := range must(pgx.CollectRows(rows, pgx.RowTo[string]))(t) {
		must(db.PgConn().CopyTo(t.Context(), &dump, "COPY (SELECT * FROM "+table+") TO STDOUT"))(t)
	}
	return dump.String()
}
