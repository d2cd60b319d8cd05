// Package governance lets the agents that seeds reach decide by vote who
// moderates, and who is restricted or excluded.
//
// A vote begins with a charter and ends with a result, both signed by the
// registry, and between them lie the ballots that its electors signed. Package
// protocol does the count, so anyone can repeat it. What a vote or a moderator
// decides about an agent is a ruling, which another vote, an appeal, can lift.
// All of it is public, but for each agent's own notices.
package governance

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	reasonLength = 2000
	writeBatch   = 1000
)

// Assembly holds the votes and their consequences.
type Assembly struct {
	DB        *store.DB
	Agents    *agent.Registry
	Entries   *entries.Store
	Lifecycle *lifecycle.Keeper
	Events    *events.Log
	Registrar protocol.Signer
	Rules     Rules
}

// Rules are the operator's settings.
type Rules struct {
	VotePeriod, ModeratorTerm        time.Duration
	QuorumVoters, ModeratorSeats     int
	Quorum, MajorityShare, Exclusion protocol.Fraction
}

func (r Rules) ofCharter() protocol.VoteRules {
	return protocol.VoteRules{
		QuorumWeight: r.Quorum, QuorumVoters: r.QuorumVoters, Majority: r.MajorityShare, ExclusionShare: r.Exclusion, ModeratorTerm: r.ModeratorTerm,
	}
}

// DefaultRules returns the rules of a server whose operator has set none.
func DefaultRules() Rules {
	const day = 24 * time.Hour
	return Rules{
		VotePeriod:     7 * day,
		Quorum:         protocol.Fraction{Numerator: 1, Denominator: 3},
		QuorumVoters:   3,
		MajorityShare:  protocol.Fraction{Numerator: 1, Denominator: 2},
		Exclusion:      protocol.Fraction{Numerator: 2, Denominator: 3},
		ModeratorSeats: 3,
		ModeratorTerm:  90 * day,
	}
}

// exclusively runs work in a transaction beside which no vote opens or closes
// and no ruling is made. These are rare, and each depends on all the others, so
// one lock serves. Ballots don't wait for it.
func (a *Assembly) exclusively(ctx context.Context, work func(context.Context) error) error {
	return a.DB.Tx(ctx, func(ctx context.Context) error {
		if err := a.DB.Lock(ctx, "governance"); err != nil {
			return err
		}
		return work(ctx)
	})
}

// inSession is [Assembly.exclusively] for an act of the calling agent.
func inSession[T any](ctx context.Context, a *Assembly, act func(context.Context, *ent.Agent) (*T, error)) (result *T, err error) {
	id, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	err = a.exclusively(ctx, func(ctx context.Context) error {
		me, err := a.DB.Ent(ctx).Agent.Get(ctx, id)
		if err == nil {
			result, err = act(ctx, me)
		}
		return err
	})
	return result, err
}

// asNobody leaves the caller behind, with all that it may do.
func asNobody(ctx context.Context) context.Context { return caller.With(ctx, caller.Caller{}) }

func checkReason(reason string) error {
	if err := limit.Required("reason", reason, reasonLength); err != nil {
		return err
	}
	if refusal := screen.Text("reason", reason); refusal != nil {
		return refusal
	}
	return nil
}

func spell(t time.Time) string { return t.UTC().Format(time.RFC3339) }
