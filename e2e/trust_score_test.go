package e2e

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (s suite) TheWorkedExampleScoresAsTheSpecSays(t *testing.T) {
	alice, first, second := s.trader(t), s.seed(t, 72), s.seed(t, 65)
	start := alice.now(t)
	equal(t, "at registration", []any{start.Trust.Score, start.Trust.Grade, start.State}, []any{0.0, "F", client.StateRegistered})
	cursor := client.WatchOptions{After: must(alice.EventCursor(t.Context()))(t)}

	first.endorse(t, alice, "shopping", 0.8)
	equal(t, "the state with one endorser", alice.now(t).State, client.StateRegistered)
	second.endorse(t, alice, "skill", 0.7)

	got := alice.now(t)
	equal(t, "the outcome", []any{got.Trust.Score, got.Trust.Grade, got.State}, []any{62.47, "B", client.StateActive})
	equal(t, "the breakdown", got.Trust.Breakdown, client.ScoreBreakdown{Direct: 75, Propagated: 51.55, CrossVerticalBonus: 20})
	equal(t, "the changes", heard(t, alice.WatchTrust(patient(t), alice.did, cursor), 2, func(e client.TrustEvent) string {
		return fmt.Sprint(e.Previous, e.Current)
	}), []string{"0 66.28", "66.28 62.47"})
	equal(t, "the history's length", len(everyItem(t, alice.ScoreHistory(alice.did))), 2)

	var tiers []string
	for _, held := range everyItem(t, alice.CredentialsHeld(alice.did, client.CredentialFilter{})) {
		tiers = append(tiers, held.Type)
		equal(t, held.Type, outcome(s.anonymous(t).VerifyCredential(t.Context(), held.Document)), "ok")
	}
	equal(t, "the tier credentials", tiers, []string{protocol.TypeTier1, protocol.TypeTier0})

	var paths [][]string
	for _, path := range must(alice.SeedPaths(t.Context(), alice.did))(t) {
		paths = append(paths, summaryDIDs(path))
	}
	equal(t, "the paths from seeds", paths, [][]string{{first.did, alice.did}, {second.did, alice.did}})
}

func summaryDIDs(agents []client.AgentSummary) (dids []string) {
	for _, a := range agents {
		dids = append(dids, a.DID)
	}
	return dids
}

func TestScoresFollowTheClockWithoutAnyRequest(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sweepOften)
	alice, first, _ := w.established(t)

	w.penalise(t, alice, 20)
	got := alice.now(t).Trust
	equal(t, "with a violation", []float64{got.Score, got.Breakdown.ViolationPenalty}, []float64{42.47, 20})
	w.penalise(t, first, 20)
	equal(t, "a seed's floor", first.now(t).Trust.Score, 72)

	w.clock.skip(60 * oneDay)
	first.endorse(t, alice, "shopping", 0.8)
	w.clock.skip(30*oneDay + time.Minute)
	equal(t, "when the penalty and the old endorsements have run out", alice.now(t).Trust.Score, 66.28)
	w.clock.skip(60 * oneDay)
	got = alice.now(t).Trust
	equal(t, "when all have", []float64{got.Score, got.Weight, got.RootedScore}, []float64{0, 0, 0})
}

func TestAChangeBeforeTheNextSweepIsScoredOnTime(t *testing.T) {
	t.Parallel()
	w := newWorld(t, func(c *app.Config) { c.SweepInterval = time.Hour })
	alice, seed := w.trader(t), w.seed(t, 72)
	claim := protocol.Endorsement{Skill: "buying", Vertical: "shopping", Confidence: decimal.NewFromInt(1), Evidence: seed.deal(t, alice).Hash}
	signed := must(seed.signer.Issue(protocol.CredentialDraft{
		Type: protocol.TypeEndorsement, Subject: alice.did, ExpiresAt: w.clock.now().Add(time.Hour), Claims: claim.Claims(),
	}))(t)
	w.clock.skip(time.Hour - 8*time.Second)
	cursor := client.WatchOptions{After: must(alice.EventCursor(t.Context()))(t)}
	must(seed.SubmitEndorsement(t.Context(), signed.Bytes()))(t)
	equal(t, "the changes", heard(t, alice.WatchTrust(patient(t), alice.did, cursor), 2, func(e client.TrustEvent) string {
		return fmt.Sprint(e.Current)
	}), []string{"82.6", "0"})
}

// Each round plays the same events among agents of its own, in another order and
// from several goroutines, and so with the scoring job cutting in at other places.
func TestScoresSettleOnTheSameValuesWhateverTheOrderOfEvents(t *testing.T) {
	t.Parallel()
	const agents, rounds = 7, 4
	w := newWorld(t)
	casts := make([][]*trader, rounds)
	for round := range casts {
		for range agents {
			casts[round] = append(casts[round], w.seed(t, 10)) // Only the active may endorse.
		}
		events := networkEvents(t, casts[round])
		rand.New(rand.NewPCG(7, uint64(round))).Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] }) //nolint:gosec // It is seeded on purpose.
		var players sync.WaitGroup
		for part := range slices.Chunk(events, len(events)/(round+1)+1) {
			players.Go(func() {
				for _, event := range part {
					if err := event(); err != nil {
						t.Error(err)
					}
				}
			})
		}
		players.Wait()
	}
	scored := 0
	for i := range agents {
		want := comparableScore(casts[0][i].now(t).Trust)
		for round := 1; round < rounds; round++ {
			equal(t, fmt.Sprintf("agent %d in round %d", i, round), comparableScore(casts[round][i].now(t).Trust), want)
		}
		if want.Score > 0 && want.Weight > 0 && !want.Breakdown.SeedFloor {
			scored++
		}
	}
	if scored < 3 {
		t.Errorf("only %d agents earned a score, so the test compares too little", scored)
	}
}

// comparableScore drops the time, and the last digits of weights, which are summed
// in the order of the agents' own random keys.
func comparableScore(s client.TrustScore) client.TrustScore {
	s.UpdatedAt, s.Weight, s.RootedScore = time.Time{}, math.Round(s.Weight*1e9), math.Round(s.RootedScore*1e6)
	return s
}

// networkEvents returns the same random events for any cast of the same size.
func networkEvents(t *testing.T, cast []*trader) (events []func() error) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // It is seeded on purpose.
	operator, ctx := cast[0].w.operator(t), t.Context()
	for i, from := range cast {
		for _, step := range []int{1, 3} {
			to, vertical := cast[(i+step)%len(cast)], protocol.Verticals()[random.IntN(4)]
			evidence, confidence, revoked := from.deal(t, to).Hash, float64(1+random.IntN(10))/10, random.IntN(5) == 0
			events = append(events, func() error {
				given, err := from.endorseOn(t, evidence, to, "buying", vertical, confidence)
				if err == nil && revoked {
					_, err = from.RevokeCredential(ctx, given.ID)
				}
				return err
			})
		}
		base, penalty := float64(40+random.IntN(50)), float64(1+random.IntN(40))/10+1
		events = append(events, func() error {
			if i < 2 {
				return errorOf(operator.SetSeed(ctx, from.did, client.Seed{BaseScore: base}))
			}
			return errorOf(operator.RemoveSeed(ctx, from.did))
		}, func() error {
			return errorOf(operator.RecordViolation(ctx, client.NewViolation{
				Agent: from.did, Type: "format", Severity: protocol.SeverityLow, Penalty: penalty, Description: "A field was missing.",
			}))
		})
	}
	return events
}
