package soak

import (
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/protocol"
)

// breakEachPromise tests the checker, on a run that it has passed. Each kind of
// harm must bring a complaint that the harm before it did not.
func (r *run) breakEachPromise(t *testing.T) {
	s := must(r.survey(t.Context()))(t)
	expect := func(t *testing.T, complaint string, before, after error) {
		t.Helper()
		if says(before, complaint) || !says(after, complaint) {
			t.Errorf("want %q as a new complaint, and got:\n%v\nafter:\n%v", complaint, after, before)
		}
	}
	for complaint, forge := range forgeries {
		t.Run(complaint, func(t *testing.T) {
			h := r.history.snapshot()
			forge(&h)
			expect(t, complaint, nil, judge(promises, h, s, r.least))
		})
	}
	for _, harm := range r.harms(s) {
		t.Run(harm.complaint, func(t *testing.T) {
			before := judge(promises, r.history.snapshot(), s, r.least)
			harm.do(t)
			s = must(r.survey(t.Context()))(t)
			expect(t, harm.complaint, before, judge(promises, r.history.snapshot(), s, r.least))
		})
	}
}

func says(err error, words string) bool { return err != nil && strings.Contains(err.Error(), words) }

// forgeries change a history, and go by the complaint that is due.
var forgeries = map[string]func(*history){
	"missing entry event":      func(h *history) { dropEvent(h, entryStream) },
	"missing credential event": func(h *history) { dropEvent(h, credentialStream) },
	"share events differ":      func(h *history) { dropEvent(h, shareStream) },
	"one entry event too many": func(h *history) { h.Events = append(h.Events, h.Events[firstEvent(h, entryStream)]) },
	"entry events differ": func(h *history) {
		first := h.Events[firstEvent(h, entryStream)]
		dropEvent(h, entryStream)
		h.Events = append(h.Events, first)
	},
	"heard of an entry written": func(h *history) {
		c, end := h.Crews[0], h.Ops[len(h.Ops)-1].Ended
		h.Ops = append(h.Ops, op{Kind: wrote, Diary: c.Shared, ID: "late", span: span{end + 1e9, end + 2e9}})
		h.Events = append(h.Events, event{c.Guest, entryStream, "late"})
	},
	"no guest heard": func(h *history) {
		h.Events = where(h.Events, func(e event) bool { return e.Stream != entryStream })
	},
	"one acknowledged place too many": func(h *history) { h.Ops = append(h.Ops, h.ops(signed)[0]) },
	"with INTERNAL":                   func(h *history) { h.Failures[0].Code = "INTERNAL" },
	"was never applied":               func(h *history) { h.Outages = where(h.Outages, func(o outage) bool { return o.Fault.Role != "Keto" }) },
	"no agent noticed":                func(h *history) { h.Failures = nil },
	"too few of the kind":             func(h *history) { h.Ops = where(h.Ops, func(o op) bool { return o.Kind != denied }) },
}

// firstEvent finds the first that the owner of the first crew heard on a stream.
func firstEvent(h *history, stream string) int {
	return slices.IndexFunc(h.Events, func(e event) bool { return e.Agent == h.Crews[0].Writers[0] && e.Stream == stream })
}

func dropEvent(h *history, stream string) {
	i := firstEvent(h, stream)
	h.Events = slices.Delete(h.Events, i, i+1)
}

// A harm is done to the real database or chain.
type harm struct {
	complaint string
	do        func(*testing.T)
}

func (r *run) harms(s *state) []harm {
	h, c := r.history.snapshot(), r.crews[0]
	plain, linked, deal, endorsement := h.ops(wrote)[0], h.ops(signed)[0], h.ops(dealt)[0], h.ops(endorsed)[0]
	return []harm{
		{"has 0 vectors", r.tamper(`DELETE FROM chunks WHERE entry_id = $1`, linked.ID)},
		{"has 2 vectors", r.tamper(`
			INSERT INTO chunks SELECT (jsonb_populate_record(c, '{"start_byte": 1}')).* FROM chunks c WHERE entry_id = $1`, plain.ID)},
		{"read at", func(t *testing.T) {
			share := where(h.ops(revoked), func(o op) bool { return o.Diary == c.Shared })[0]
			r.tamper(`UPDATE shares SET status = 'ACCEPTED' WHERE id = $1`, share.ID)(t)
			must(r.operator.Sync(t.Context()))(t)
			r.read(t.Context(), c, 0)
		}},
		{"one entry too many", r.tamper(`
			INSERT INTO entries SELECT (jsonb_populate_record(e, jsonb_build_object('id', gen_random_uuid(), 'idempotency_key', null))).*
			FROM entries e WHERE id = $1`, plain.ID)},
		{"missing entry:", r.tamper(`DELETE FROM entries WHERE id = $1`, plain.ID)},
		{"missing endorsement", r.tamper(`DELETE FROM endorsements WHERE credential_id = $1`, endorsement.ID)},
		// The order matters: a missing leaf spoils its batch's proofs, and a broken chain has a head that was never queued.
		{"on the chain 2 times", func(t *testing.T) { r.anchorAgain(t, s.proofs[deal.Hash.String()].Root) }},
		{"in no proof", func(t *testing.T) { r.anchorAgain(t, protocol.Hash{1}) }},
		{"was queued 0 times", r.tamper(`DELETE FROM leaves WHERE hash = $1`, deal.Hash.String())},
		{"does not follow", r.tamper(`UPDATE links SET previous = $1 WHERE sequence = 2`, protocol.Genesis)},
	}
}

// tamper runs a statement with the triggers off that guard signed diaries.
func (r *run) tamper(statement string, args ...any) func(*testing.T) {
	return func(t *testing.T) {
		t.Helper()
		check(t, r.postgres.with(t.Context(), func(conn *pgx.Conn) error {
			must(conn.Exec(t.Context(), `SET session_replication_role = replica`))(t)
			_, err := conn.Exec(t.Context(), statement, args...)
			return err
		}))
	}
}

func (r *run) anchorAgain(t *testing.T, root protocol.Hash) {
	t.Helper()
	ctx := t.Context()
	sender := chain.Sender{Reader: must(chain.Dial("http://" + r.chain.gateway.address))(t), Key: must(chain.ParseKey(r.chain.key))(t)}
	tx := must(sender.Sign(ctx, root, must(sender.Nonce(ctx))(t)))(t)
	check(t, sender.Send(ctx, tx))
	await(ctx, t, "the transaction is in a block", func() error {
		_, err := r.chain.node.Client().TransactionReceipt(ctx, tx.Hash())
		return err
	})
}
