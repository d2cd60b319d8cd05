package governance

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/elector"
	"github.com/exuvia-dev/exuvia/ent/vote"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Cast records a ballot that the caller signed, and closes the vote if it was the
// last. The closing has a transaction of its own, so its failure loses no ballot.
func (a *Assembly) Cast(ctx context.Context, document []byte) (*ent.Elector, *ent.Vote, error) {
	ballot, err := agent.ParseDocument("document", document, protocol.ParseBallot)
	if err != nil {
		return nil, nil, err
	}
	place, err := store.InTx(ctx, a.DB, func(ctx context.Context) (*ent.Elector, error) { return a.cast(ctx, ballot) })
	if err != nil {
		return nil, nil, err
	}
	if err := a.closeAmong(asNobody(ctx), vote.ID(place.VoteID)); err != nil {
		return nil, nil, err
	}
	v, err := a.DB.Ent(ctx).Vote.Get(ctx, place.VoteID)
	return place, v, err
}

func (a *Assembly) cast(ctx context.Context, ballot *protocol.Ballot) (*ent.Elector, error) {
	id, _ := uuid.Parse(ballot.VoteID) // ParseBallot has checked it.
	// The count takes this lock too, so a ballot is either counted or refused.
	v, err := a.DB.Ent(ctx).Vote.Query().Where(vote.ID(id), store.Locked).Only(ctx)
	if ent.IsNotFound(err) {
		return nil, fault.NotFound("vote").At("document.vote_id")
	}
	if err != nil {
		return nil, err
	}
	place, err := a.placeOf(ctx, v, ballot)
	if err != nil {
		return nil, err
	}
	now := a.DB.Now()
	switch {
	case place.CastAt != nil:
		return place, checkRepeat(place, ballot)
	case v.ClosedAt != nil || !now.Before(v.ClosesAt):
		return nil, fault.Conflict("this vote stopped taking ballots at %s", spell(v.ClosesAt)).Because("VOTE_CLOSED")
	}
	if err := a.admit(ctx, v, ballot); err != nil {
		return nil, err
	}
	if err := audit.Write(ctx, a.DB, audit.Record{Action: audit.BallotCast, Owner: place.AgentID, Object: &v.ID}); err != nil {
		return nil, err
	}
	update := a.DB.Ent(ctx).Elector.UpdateOne(place).SetBallot(ballot.Bytes()).SetCastAt(now)
	if v.Kind == vote.KindElection {
		return update.SetApproves(append([]string{}, ballot.Approves...)).Save(ctx)
	}
	return update.SetChoice(elector.Choice(ballot.Choice)).Save(ctx)
}

// placeOf returns the caller's place in the electorate, if the ballot is its own.
func (a *Assembly) placeOf(ctx context.Context, v *ent.Vote, ballot *protocol.Ballot) (*ent.Elector, error) {
	me, key, err := a.Agents.HoldViewer(ctx)
	switch {
	case err != nil:
		return nil, err
	case ballot.Voter != me.Did:
		return nil, fault.Forbidden("an agent may cast only its own ballot; voter must be %s", me.Did).At("document.voter")
	case !ballot.SignedBy(key):
		return nil, fault.Invalid("document.signature", "signature is not your current key's signature of the ballot in JCS without that field").
			Because("WRONG_SIGNATURE")
	}
	place, err := a.DB.Ent(ctx).Elector.Query().Where(elector.VoteID(v.ID), elector.AgentID(me.ID)).Only(ctx)
	if ent.IsNotFound(err) {
		return nil, fault.Forbidden("you are not in this vote's electorate: the ACTIVE agents that seeds reached when it opened, without the parties").
			Because("NOT_ELECTOR")
	}
	return place, err
}

func checkRepeat(place *ent.Elector, ballot *protocol.Ballot) error {
	first, err := protocol.ParseBallot(place.Ballot)
	if err == nil && first.Hash() != ballot.Hash() {
		return fault.Conflict("you have voted otherwise, and a ballot is final").Because("ALREADY_VOTED")
	}
	return err
}

// admit checks a ballot against the charter, and the part of the roll that it names.
func (a *Assembly) admit(ctx context.Context, v *ent.Vote, ballot *protocol.Ballot) error {
	charter, err := protocol.ParseCharter(v.Charter)
	if err != nil {
		return err
	}
	named, err := a.DB.Ent(ctx).Elector.Query().
		Where(elector.VoteID(v.ID), elector.HasAgentWith(entagent.DidIn(append([]string{ballot.Voter}, ballot.Approves...)...))).WithAgent().All(ctx)
	if err != nil {
		return err
	}
	roll := protocol.Roll{}
	for _, e := range named {
		roll[e.Edges.Agent.Did] = e.Weight
	}
	err = charter.Admit(ballot, roll)
	if wrong, ok := errors.AsType[*protocol.FieldError](err); ok {
		return fault.Invalid("document."+wrong.Field, "%v", wrong).Because("INVALID_DOCUMENT")
	}
	return err
}
