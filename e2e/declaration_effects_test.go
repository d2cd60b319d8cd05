package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/protocol"
)

// worth spells an agent's rooted score, vouchers and shares once the world has settled.
func (a *trader) worth(t *testing.T) string {
	t.Helper()
	rooted, capacity := a.now(t).Trust.RootedScore, must(a.w.anonymous(t).Capacity(t.Context(), a.did))(t)
	return fmt.Sprintf("%.0f %d %d", rooted, capacity.Vouchers, capacity.Shares)
}

func (a *trader) discover(t *testing.T, depth int, names map[string]string) (got []string) {
	t.Helper()
	for page := (client.PageOptions{Limit: 1}); ; {
		found := must(a.Discover(depth).Page(t.Context(), page))(t)
		for _, d := range found.Items {
			if got = append(got, fmt.Sprintf("%d %s %t", d.Depth, names[d.Agent.DID], d.Eligible)); d.Via != nil {
				got[len(got)-1] += " via " + names[d.Via.DID]
			}
		}
		if page.After = found.Next; page.After == "" {
			return got
		}
	}
}

// The steps share one network, and each starts from where the last left it.
func TestDeclarationsMoveWeightEligibilityAndCapacity(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sweepOften, func(c *app.Config) { c.ShareCapacity = 2 })
	ctx, db := t.Context(), w.sql(t)
	seed, ada, ben, nina := w.seed(t, 80), w.trader(t), w.trader(t), w.trader(t)
	names := map[string]string{seed.did: "seed", ada.did: "ada", ben.did: "ben", nina.did: "nina"}
	invite := func(owner, invitee *trader) error {
		diary := owner.diary(t, protocol.GenerateKey().Public().ID().String(), client.VisibilityMoltNet)
		return errorOf(owner.Invite(ctx, diary, invitee.did, client.InviteOptions{}))
	}
	exclude := func(a *trader, excluded bool) {
		must(db.Exec(ctx, `WITH flag AS (UPDATE agents SET excluded = $2 WHERE id = $1) INSERT INTO recounts (id, due_at) VALUES (uuidv7(), 'epoch')`, a.id, excluded))(t)
	}

	// Trust carries weight, and leaves the reference score alone.
	equal(t, "a newcomer", ada.worth(t), "0 5 2")
	seed.declare(t, trustIn(ada, 1))
	ada.declare(t, trustIn(ben, 1))
	equal(t, "the trusted", []string{ada.worth(t), ben.worth(t)}, []string{"76 13 5", "66 12 5"})
	got := ben.now(t)
	equal(t, "the reference", []any{got.Trust.Score, got.Trust.EndorserCount, got.State}, []any{0.0, 0, client.StateRegistered})
	equal(t, "the path", summaryDIDs(must(ben.SeedPaths(ctx, ben.did))(t)[0]), []string{seed.did, ada.did, ben.did})
	for asked, want := range map[bool]int{false: 0, true: 2} {
		links := w.graphql(t, nil, `query($asked: Boolean) { networkLinks(declarations: $asked) { nodes { kind } } }`, vars{"asked": asked})
		equal(t, "the links", []any{links.code(), strings.Count(links.body, "DECLARATION")}, []any{"", want})
	}

	// It makes agents eligible only once it is mutual.
	refusedFor(t, client.CodeForbidden, "NOT_ELIGIBLE", invite(seed, ada))
	ada.declare(t, trustIn(seed, 1))
	ben.declare(t, trustIn(ada, 1))
	check(t, invite(seed, ada))
	equal(t, "the seed's surroundings", seed.discover(t, 2, names), []string{"1 ada true", "2 ben false via ada"})
	w.restart(t, func(c *app.Config) { c.ShareDepth = 2 })
	check(t, invite(seed, ben))
	must(ada.WithdrawDeclaration(ctx, seed.did))(t)
	must(ben.WithdrawDeclaration(ctx, ada.did))(t)
	refusedFor(t, client.CodeForbidden, "NOT_ELIGIBLE", invite(seed, ada))

	// The last slot has one winner, across diaries.
	w.restart(t, func(c *app.Config) { c.ShareDepth = sharing.AnyDepth })
	check(t, invite(nina, seed))
	offers := make(chan [2]string, 2)
	offers <- [2]string{nina.diary(t, "one", client.VisibilityMoltNet), ben.did}
	offers <- [2]string{nina.diary(t, "two", client.VisibilityMoltNet), w.trader(t).did}
	equal(t, "the race", contest(2, func() error {
		offer := <-offers
		return errorOf(nina.Invite(ctx, offer[0], offer[1], client.InviteOptions{}))
	}), map[client.Code]int{"": 1, client.CodeLimitExceeded: 1})

	// A denouncement counts by its strength and its issuer's weight, until it expires.
	ben.declare(t, wordAgainst(nina, 0.01))
	equal(t, "after a faint accuser", nina.worth(t), "0 5 2")
	passing := wordAgainst(nina, 0.1)
	passing.ExpiresAt = new(w.clock.now().Add(oneDay))
	ada.declare(t, passing)
	equal(t, "after a weightier one", nina.worth(t), "0 2 1")
	refusedFor(t, client.CodeForbidden, "DENOUNCED", invite(nina, ada))
	refusedFor(t, client.CodeForbidden, "DENOUNCED", invite(ada, nina))
	check(t, invite(nina, seed)) // It has its slot, though that is now over the capacity.
	voucher := func() error { return errorOf(nina.IssueVoucher(ctx)) }
	equal(t, "vouchers", contest(3, voucher), map[client.Code]int{"": 2, client.CodeLimitExceeded: 1})
	w.clock.skip(oneDay + time.Minute)
	equal(t, "once it has expired", nina.worth(t), "0 5 2")
	check(t, invite(ada, nina))
	seed.declare(t, wordAgainst(ben, 1))
	equal(t, "denounced by the seed", ben.worth(t), "4 1 1")
	equal(t, "the surroundings without the denounced", seed.discover(t, 4, names), []string{"1 ada true"})
	must(seed.WithdrawDeclaration(ctx, ben.did))(t)
	equal(t, "once that is withdrawn", ben.worth(t), "66 12 5")

	// An excluded agent holds, passes on and accuses nothing.
	ada.declare(t, wordAgainst(nina, 1))
	code := must(ada.IssueVoucher(ctx))(t).Code
	exclude(ada, true)
	equal(t, "during an exclusion", []string{ada.worth(t), ben.worth(t), nina.worth(t)}, []string{"0 0 0", "0 5 2", "0 5 2"})
	equal(t, "the surroundings without the excluded", seed.discover(t, 4, names), nil)
	refusedFor(t, client.CodeForbidden, "NOT_ELIGIBLE", invite(ben, ada))
	refusedFor(t, client.CodeConflict, "AGENT_EXCLUDED", errorOf(ben.SubmitDeclaration(ctx, ben.signDeclaration(t, trustIn(ada, 1)))))
	refusedFor(t, client.CodeForbidden, "VOUCHER_ISSUER_EXCLUDED", errorOf(w.anonymous(t).Register(ctx, protocol.GenerateKey(), code)))
	exclude(ada, false)
	equal(t, "after it", []string{ada.worth(t), ben.worth(t), nina.worth(t)}, []string{"76 13 5", "66 12 5", "0 0 0"})

	// A thousand fakes trust each other in a ring, and each trusts or denounces everyone else.
	exactly := func() (figures []float64) {
		for _, a := range []*trader{seed, ada, ben, nina} {
			figures = append(figures, a.now(t).Trust.Weight, must(a.Capacity(ctx, a.did))(t).Factor)
		}
		return figures
	}
	before := exactly()
	w.restart(t, func(c *app.Config) { c.SweepInterval = time.Hour }) // A sweep would sign a tier for each.
	must(db.Exec(ctx, `
		CREATE TEMP TABLE honest AS SELECT id FROM agents;
		INSERT INTO agents (id, did, fingerprint, public_key, created_at)
		SELECT md5(i::text)::uuid, 'did:moltrust:' || left(md5(i::text), 16), i, i, now() FROM generate_series(0, 999) i;
		INSERT INTO declarations (id, issuer_id, subject_id, key_id, stance, strength, document, hash, created_at)
		SELECT uuidv7(), md5(i::text)::uuid, subject, uuidv7(), stance, 1, '{}', uuidv7(), now() FROM generate_series(0, 999) i, LATERAL (
			SELECT id, CASE WHEN i % 10 = 0 THEN 'TRUST' ELSE 'DENOUNCE' END FROM honest
			UNION ALL SELECT md5(((i + 1) % 1000)::text)::uuid, 'TRUST'
		) AS word(subject, stance)`))(t)
	w.trader(t).declare(t, wordAgainst(seed, 1)) // One more comes by the API, which starts the recount.
	equal(t, "weights and capacities beside the fakes", exactly(), before)

	// Withdrawn declarations count towards the day's limit.
	must(db.Exec(ctx, `
		INSERT INTO declarations (id, issuer_id, subject_id, key_id, stance, strength, document, hash, created_at, withdrawn_at)
		SELECT uuidv7(), $1, $2, uuidv7(), 'TRUST', 1, '{}', uuidv7(), $3, $3 FROM generate_series(1, 49)`, nina.id, ben.id, w.clock.now()))(t)
	nina.declare(t, trustIn(ben, 1))
	refusedFor(t, client.CodeRateLimited, "DECLARATION_RATE", errorOf(nina.SubmitDeclaration(ctx, nina.signDeclaration(t, trustIn(ada, 1)))))
}
