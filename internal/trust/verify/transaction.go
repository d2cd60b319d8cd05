package verify

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/spend"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

const day = 24 * time.Hour

// Transaction is a [Claim] and what the verifier asks of the agent besides.
type Transaction struct {
	Agent                    string
	Action                   *Action
	Credential               json.RawMessage
	Principal                *string
	MinScore, MinRootedScore float64
	MinInteractions          int
}

// Transaction is the flow of section 3.2. With an answer, a pass spends quota.
// Without one it is a dry run, which proves nothing about who is asking.
func (v *Verifier) Transaction(ctx context.Context, t Transaction, answer *Answer) (*Verdict, error) {
	action, err := t.Action.parse()
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{}
	return verdict.close(func() error {
		a, err := v.identify(ctx, t.Agent, answer)
		if err != nil {
			return err
		}
		envelopes, err := v.authorize(ctx, a, Claim{Credential: t.Credential, Principal: t.Principal}, action, verdict)
		if err != nil {
			return err
		}
		if err := v.checkScores(ctx, a, t, envelopes); err != nil {
			return err
		}
		if err := v.checkHistory(ctx, a, t.MinInteractions, verdict); err != nil {
			return err
		}
		if answer == nil {
			return v.checkQuotas(ctx, envelopes)
		}
		return v.DB.Tx(ctx, func(ctx context.Context) error { return v.spend(ctx, envelopes) })
	}())
}

func (v *Verifier) checkScores(ctx context.Context, a *ent.Agent, t Transaction, envelopes []*link) error {
	standing, err := v.Lifecycle.Board.Get(ctx, a.ID)
	if err != nil {
		return err
	}
	least := t.MinScore
	for _, envelope := range envelopes {
		if envelope.Policy != nil && envelope.Subject == a.Did && envelope.Policy.Action != protocol.ActionNotify {
			least = max(least, envelope.Policy.MinimumScore.InexactFloat64())
		}
	}
	switch {
	case standing.Score < least:
		return fail(TrustScore, "trust_score_insufficient", "the agent's score is %v, under %v", standing.Score, least)
	case standing.RootedScore < t.MinRootedScore:
		return fail(TrustScore, "trust_score_insufficient", "the agent's rooted score is %.2f, under %v", standing.RootedScore, t.MinRootedScore)
	}
	return nil
}

// checkQuotas counts in rolling windows. Each transaction is one request too.
func (v *Verifier) checkQuotas(ctx context.Context, envelopes []*link) error {
	for _, envelope := range envelopes {
		for _, quota := range []struct {
			most   *int
			window time.Duration
			unit   string
		}{
			{envelope.Constraints.RequestsPerHour, time.Hour, "requests an hour"},
			{envelope.Constraints.TransactionsPerDay, day, "transactions a day"},
		} {
			if quota.most == nil {
				continue
			}
			used, err := v.DB.Ent(ctx).Spend.Query().
				Where(spend.EnvelopeID(envelope.row.ID), spend.CreatedAtGT(v.DB.Now().Add(-quota.window))).Count(ctx)
			if err != nil {
				return err
			}
			if used >= *quota.most {
				return fail(RateLimit, "rate_limit_exceeded", "the envelope allows %d %s", *quota.most, quota.unit)
			}
		}
	}
	return nil
}

// spend locks the envelopes, so that two transactions can't share a last place.
func (v *Verifier) spend(ctx context.Context, envelopes []*link) error {
	now, client := v.DB.Now(), v.DB.Ent(ctx)
	ids := store.Pluck(envelopes, func(l *link) uuid.UUID { return l.row.ID })
	if _, err := client.Credential.Query().Where(store.AnyOf(credential.FieldID, ids), store.Locked).Order(credential.ByID()).IDs(ctx); err != nil {
		return err
	}
	if err := v.checkQuotas(ctx, envelopes); err != nil {
		return err
	}
	if _, err := client.Spend.Delete().Where(store.AnyOf(spend.FieldEnvelopeID, ids), spend.CreatedAtLTE(now.Add(-day))).Exec(ctx); err != nil {
		return err
	}
	return client.Spend.MapCreateBulk(ids, func(c *ent.SpendCreate, i int) { c.SetEnvelopeID(ids[i]).SetCreatedAt(now) }).Exec(ctx)
}
