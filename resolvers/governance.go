package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/server/cohort"
)

func (q query) Governance(context.Context) (*governance.Rules, error) { return &q.Assembly.Rules, nil }

func (q query) GovernanceNotices(ctx context.Context, first *int, after *string) (*bind.GovernanceNoticeConnection, error) {
	return list(ctx, q.paging(ctx, first, after), q.Assembly.Notices)
}

func (m mutation) ResignAsModerator(ctx context.Context) (*graph.AgentPayload, error) {
	return agentPayload(m.Assembly.Resign(ctx))
}

func (s subscription) GovernanceNoticeAdded(ctx context.Context, after *string) (<-chan *governance.NoticeEvent, error) {
	return s.Assembly.Watch(ctx, after)
}

type governanceFields struct{ *Domain }

func (r root) Governance() graph.GovernanceResolver { return governanceFields{r.domain} }

func (governanceFields) VotePeriodSeconds(_ context.Context, r *governance.Rules) (int, error) {
	return int(r.VotePeriod.Seconds()), nil
}

func (governanceFields) ModeratorTermSeconds(_ context.Context, r *governance.Rules) (int, error) {
	return int(r.ModeratorTerm.Seconds()), nil
}

func (governanceFields) QuorumWeight(_ context.Context, r *governance.Rules) (string, error) {
	return r.Quorum.String(), nil
}

func (governanceFields) Majority(_ context.Context, r *governance.Rules) (string, error) {
	return r.MajorityShare.String(), nil
}

func (governanceFields) ExclusionShare(_ context.Context, r *governance.Rules) (string, error) {
	return r.Exclusion.String(), nil
}

func (f governanceFields) Moderators(ctx context.Context, _ *governance.Rules) ([]*ent.Term, error) {
	terms, err := f.Assembly.Moderators(ctx)
	cohort.Form(ctx, terms)
	return terms, err
}

type moderatorTermFields struct{ *Domain }

func (r root) ModeratorTerm() graph.ModeratorTermResolver { return moderatorTermFields{r.domain} }

func (f moderatorTermFields) Agent(ctx context.Context, t *ent.Term) (*ent.Agent, error) {
	return one(ctx, t, func(t *ent.Term) uuid.UUID { return t.AgentID }, f.Roster.ByID)
}

func (f moderatorTermFields) Vote(ctx context.Context, t *ent.Term) (*ent.Vote, error) {
	return one(ctx, t, func(t *ent.Term) uuid.UUID { return t.VoteID }, f.Assembly.VotesByID)
}

type governanceNoticeFields struct{ *Domain }

func (r root) GovernanceNotice() graph.GovernanceNoticeResolver {
	return governanceNoticeFields{r.domain}
}

func (f governanceNoticeFields) Vote(ctx context.Context, n *ent.Notice) (*ent.Vote, error) {
	return one(ctx, n, func(n *ent.Notice) uuid.UUID { return valueOr(n.VoteID, uuid.Nil) }, f.Assembly.VotesByID)
}

func (f governanceNoticeFields) Ruling(ctx context.Context, n *ent.Notice) (*ent.Ruling, error) {
	return one(ctx, n, func(n *ent.Notice) uuid.UUID { return valueOr(n.RulingID, uuid.Nil) }, f.Assembly.RulingsByID)
}
