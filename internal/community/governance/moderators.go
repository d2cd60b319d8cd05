package governance

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/notice"
	"github.com/exuvia-dev/exuvia/ent/term"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Moderators returns the terms that are running, the soonest to end first.
func (a *Assembly) Moderators(ctx context.Context) ([]*ent.Term, error) {
	return a.sitting(ctx, a.DB.Now())
}

// sitting returns the terms that outlast a moment. A deactivated agent never
// returns, so it holds no seat.
func (a *Assembly) sitting(ctx context.Context, at time.Time) ([]*ent.Term, error) {
	terms, err := a.DB.Ent(ctx).Term.Query().Where(term.EndsAtGT(at)).Order(term.ByEndsAt(), term.ByID()).All(ctx)
	if err != nil {
		return nil, err
	}
	holders, err := a.Agents.ByID(ctx, store.Pluck(terms, holder))
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(terms, func(t *ent.Term) bool { return holders[t.AgentID].State == agent.StateDeactivated }), nil
}

func holder(t *ent.Term) uuid.UUID { return t.AgentID }

// freeSeats counts the seats that an election which closes at a moment can fill.
func (a *Assembly) freeSeats(ctx context.Context, at time.Time) (int, error) {
	taken, err := a.sitting(ctx, at)
	if err == nil && len(taken) >= a.Rules.ModeratorSeats {
		opens := taken[len(taken)-a.Rules.ModeratorSeats].EndsAt.Add(-a.Rules.VotePeriod)
		err = fault.Conflict("no seat would be free when an election closed; one can open from %s", spell(opens)).Because("NO_FREE_SEAT")
	}
	return a.Rules.ModeratorSeats - len(taken), err
}

// seat starts the terms of an election's winners. One that sits already starts
// afresh, and one that was excluded or deactivated during the vote gets no seat.
func (a *Assembly) seat(ctx context.Context, election *ent.Vote, dids []string, length time.Duration) error {
	winners, err := a.DB.Ent(ctx).Agent.Query().Where(agent.DidIn(dids...), agent.Excluded(false), agent.StateNEQ(agent.StateDeactivated)).IDs(ctx)
	if err != nil {
		return err
	}
	if _, err := a.unseat(ctx, winners...); err != nil {
		return err
	}
	if err := a.makeRoom(ctx, len(winners), election.ClosesAt); err != nil {
		return err
	}
	now := a.DB.Now()
	err = a.DB.Ent(ctx).Term.MapCreateBulk(winners, func(c *ent.TermCreate, i int) {
		c.SetAgentID(winners[i]).SetVoteID(election.ID).SetCreatedAt(now).SetEndsAt(now.Add(length))
	}).Exec(ctx)
	if err != nil {
		return err
	}
	return a.notify(ctx, ent.Notice{Kind: notice.KindElected, VoteID: &election.ID}, winners...)
}

// makeRoom hands over early the seats that an election counted on, if everyone
// voted before they fell free.
func (a *Assembly) makeRoom(ctx context.Context, newcomers int, deadline time.Time) error {
	terms, err := a.Moderators(ctx)
	if err != nil {
		return err
	}
	excess := min(max(len(terms)+newcomers-a.Rules.ModeratorSeats, 0), len(terms))
	outgoing := slices.DeleteFunc(terms[:excess], func(t *ent.Term) bool { return t.EndsAt.After(deadline) })
	_, err = a.unseat(ctx, store.Pluck(outgoing, holder)...)
	return err
}

// unseat ends the agents' terms, and says how many there were.
func (a *Assembly) unseat(ctx context.Context, agents ...uuid.UUID) (int, error) {
	now := a.DB.Now()
	return a.DB.Ent(ctx).Term.Update().Where(store.AnyOf(term.FieldAgentID, agents), term.EndsAtGT(now)).SetEndsAt(now).Save(ctx)
}

// Resign ends the caller's term.
func (a *Assembly) Resign(ctx context.Context) (*ent.Agent, error) {
	return inSession(ctx, a, func(ctx context.Context, me *ent.Agent) (*ent.Agent, error) {
		ended, err := a.unseat(ctx, me.ID)
		if err == nil && ended == 0 {
			err = fault.Conflict("you are not a moderator, so there is no term to end").Because("NOT_MODERATOR")
		}
		return me, err
	})
}

// moderate runs a moderator's act, if the caller is one and is fit to act.
func (a *Assembly) moderate(ctx context.Context, reason string, act func(context.Context, *ent.Agent) (*ent.Ruling, error)) (*ent.Ruling, error) {
	return inSession(ctx, a, func(ctx context.Context, me *ent.Agent) (*ent.Ruling, error) {
		sits, err := a.DB.Ent(ctx).Term.Query().Where(term.AgentID(me.ID), term.EndsAtGT(a.DB.Now())).Exist(ctx)
		switch {
		case err != nil:
			return nil, err
		case !sits:
			return nil, fault.Forbidden("only an elected moderator may do that, during its term").Because("NOT_MODERATOR")
		case me.State != agent.StateActive || me.Excluded || me.PublishingRestricted:
			return nil, fault.Forbidden("a moderator acts only while it is ACTIVE and no vote has restricted it").Because("MODERATOR_SANCTIONED")
		}
		if err := checkReason(reason); err != nil {
			return nil, err
		}
		return act(ctx, me)
	})
}

func ownCase() error {
	return fault.Forbidden("a moderator may not rule in its own case; leave it to another").Because("OWN_CASE")
}
