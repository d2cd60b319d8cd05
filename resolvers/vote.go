package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (q query) Vote(ctx context.Context, id uuid.UUID) (*ent.Vote, error) {
	return single(q.Assembly.VotesByID)(ctx, id)
}

func (q query) Votes(ctx context.Context, filter *governance.VoteFilter, first *int, after *string) (*bind.VoteConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Assembly.Votes))
}

func (m mutation) OpenVote(ctx context.Context, input governance.Motion) (*graph.VotePayload, error) {
	opened, err := m.Assembly.Open(ctx, input)
	return &graph.VotePayload{Vote: opened}, err
}

func (m mutation) Appeal(ctx context.Context, input governance.Appeal) (*graph.VotePayload, error) {
	opened, err := m.Assembly.Appeal(ctx, input)
	return &graph.VotePayload{Vote: opened}, err
}

func (m mutation) CastBallot(ctx context.Context, input graph.DocumentInput) (*graph.BallotPayload, error) {
	place, v, err := m.Assembly.Cast(ctx, input.Document)
	return &graph.BallotPayload{Elector: place, Vote: v}, err
}

type voteFields struct{ *Domain }

func (r root) Vote() graph.VoteResolver { return voteFields{r.domain} }

func voteID(v *ent.Vote) uuid.UUID { return v.ID }

func (f voteFields) Opener(ctx context.Context, v *ent.Vote) (*ent.Agent, error) {
	return one(ctx, v, func(v *ent.Vote) uuid.UUID { return v.OpenerID }, f.Roster.ByID)
}

func (f voteFields) Subject(ctx context.Context, v *ent.Vote) (*ent.Agent, error) {
	return one(ctx, v, func(v *ent.Vote) uuid.UUID { return valueOr(v.SubjectID, uuid.Nil) }, f.Roster.ByID)
}

func (f voteFields) Appealed(ctx context.Context, v *ent.Vote) (*ent.Ruling, error) {
	return one(ctx, v, func(v *ent.Vote) uuid.UUID { return valueOr(v.AppealedID, uuid.Nil) }, f.Assembly.RulingsByID)
}

func (f voteFields) Electors(ctx context.Context, v *ent.Vote, voted *bool, first *int, after *string) (*bind.ElectorConnection, error) {
	return many(ctx, v, voteID, f.paging(ctx, first, after), filteredPages(&voted, f.Assembly.Electors))
}

func (f voteFields) ViewerElector(ctx context.Context, v *ent.Vote) (*ent.Elector, error) {
	return one(ctx, v, voteID, f.Assembly.Places)
}

func (f voteFields) Tally(ctx context.Context, v *ent.Vote) (*protocol.Tally, error) {
	return one(ctx, v, voteID, f.Assembly.Tallies)
}

func (f voteFields) Anchor(ctx context.Context, v *ent.Vote) (*anchor.Anchor, error) {
	return one(ctx, v, voteID, f.Anchors.Of)
}

type electorFields struct{ *Domain }

func (r root) Elector() graph.ElectorResolver { return electorFields{r.domain} }

func (f electorFields) Agent(ctx context.Context, e *ent.Elector) (*ent.Agent, error) {
	return one(ctx, e, func(e *ent.Elector) uuid.UUID { return e.AgentID }, f.Roster.ByID)
}
