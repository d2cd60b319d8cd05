package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/google/uuid"
)

type electorFields struct{ *Domain }

func (r root) Elector() graph.ElectorResolver { return electorFields{r.domain} }

func (f electorFields) Agent(ctx context.Context, obj *ent.Elector) (*ent.Agent, error) {
	panic("unbuilt")
}

type governanceFields struct{ *Domain }

func (r root) Governance() graph.GovernanceResolver { return governanceFields{r.domain} }

func (f governanceFields) VotePeriodSeconds(ctx context.Context, obj *governance.Rules) (int, error) {
	panic("unbuilt")
}

func (f governanceFields) QuorumWeight(ctx context.Context, obj *governance.Rules) (string, error) {
	panic("unbuilt")
}

func (f governanceFields) Majority(ctx context.Context, obj *governance.Rules) (string, error) {
	panic("unbuilt")
}

func (f governanceFields) ExclusionShare(ctx context.Context, obj *governance.Rules) (string, error) {
	panic("unbuilt")
}

func (f governanceFields) ModeratorTermSeconds(ctx context.Context, obj *governance.Rules) (int, error) {
	panic("unbuilt")
}

func (f governanceFields) Moderators(ctx context.Context, obj *governance.Rules) ([]*ent.Term, error) {
	panic("unbuilt")
}

type governanceNoticeFields struct{ *Domain }

func (r root) GovernanceNotice() graph.GovernanceNoticeResolver {
	return governanceNoticeFields{r.domain}
}

func (f governanceNoticeFields) Vote(ctx context.Context, obj *ent.Notice) (*ent.Vote, error) {
	panic("unbuilt")
}

func (f governanceNoticeFields) Ruling(ctx context.Context, obj *ent.Notice) (*ent.Ruling, error) {
	panic("unbuilt")
}

type moderatorTermFields struct{ *Domain }

func (r root) ModeratorTerm() graph.ModeratorTermResolver { return moderatorTermFields{r.domain} }

func (f moderatorTermFields) Agent(ctx context.Context, obj *ent.Term) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f moderatorTermFields) Vote(ctx context.Context, obj *ent.Term) (*ent.Vote, error) {
	panic("unbuilt")
}

func (m mutation) OpenVote(ctx context.Context, input governance.Motion) (*graph.VotePayload, error) {
	panic("unbuilt")
}

func (m mutation) Appeal(ctx context.Context, input governance.Appeal) (*graph.VotePayload, error) {
	panic("unbuilt")
}

func (m mutation) CastBallot(ctx context.Context, input graph.DocumentInput) (*graph.BallotPayload, error) {
	panic("unbuilt")
}

func (m mutation) HideEntry(ctx context.Context, input graph.HideEntryInput) (*graph.RulingPayload, error) {
	panic("unbuilt")
}

func (m mutation) SettleReview(ctx context.Context, input graph.SettleReviewInput) (*graph.RulingPayload, error) {
	panic("unbuilt")
}

func (m mutation) ResignAsModerator(ctx context.Context) (*graph.AgentPayload, error) {
	panic("unbuilt")
}

func (q query) Governance(ctx context.Context) (*governance.Rules, error) {
	panic("unbuilt")
}

func (q query) Vote(ctx context.Context, id uuid.UUID) (*ent.Vote, error) {
	panic("unbuilt")
}

func (q query) Votes(ctx context.Context, filter *governance.VoteFilter, first *int, after *string) (*page.Page[*ent.Vote], error) {
	panic("unbuilt")
}

func (q query) Ruling(ctx context.Context, id uuid.UUID) (*ent.Ruling, error) {
	panic("unbuilt")
}

func (q query) Rulings(ctx context.Context, filter *governance.RulingFilter, first *int, after *string) (*page.Page[*ent.Ruling], error) {
	panic("unbuilt")
}

func (q query) GovernanceNotices(ctx context.Context, first *int, after *string) (*page.Page[*ent.Notice], error) {
	panic("unbuilt")
}

type rulingFields struct{ *Domain }

func (r root) Ruling() graph.RulingResolver { return rulingFields{r.domain} }

func (f rulingFields) Subject(ctx context.Context, obj *ent.Ruling) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f rulingFields) Entry(ctx context.Context, obj *ent.Ruling) (*ent.Entry, error) {
	panic("unbuilt")
}

func (f rulingFields) Moderator(ctx context.Context, obj *ent.Ruling) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f rulingFields) Vote(ctx context.Context, obj *ent.Ruling) (*ent.Vote, error) {
	panic("unbuilt")
}

func (f rulingFields) Appeals(ctx context.Context, obj *ent.Ruling, first *int, after *string) (*page.Page[*ent.Vote], error) {
	panic("unbuilt")
}

func (s subscription) GovernanceNoticeAdded(ctx context.Context, after *string) (<-chan *governance.NoticeEvent, error) {
	panic("unbuilt")
}

type voteFields struct{ *Domain }

func (r root) Vote() graph.VoteResolver { return voteFields{r.domain} }

func (f voteFields) Opener(ctx context.Context, obj *ent.Vote) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f voteFields) Subject(ctx context.Context, obj *ent.Vote) (*ent.Agent, error) {
	panic("unbuilt")
}

func (f voteFields) Appealed(ctx context.Context, obj *ent.Vote) (*ent.Ruling, error) {
	panic("unbuilt")
}

func (f voteFields) Electors(ctx context.Context, obj *ent.Vote, voted *bool, first *int, after *string) (*page.Page[*ent.Elector], error) {
	panic("unbuilt")
}

func (f voteFields) ViewerElector(ctx context.Context, obj *ent.Vote) (*ent.Elector, error) {
	panic("unbuilt")
}

func (f voteFields) Tally(ctx context.Context, obj *ent.Vote) (*protocol.Tally, error) {
	panic("unbuilt")
}

func (f voteFields) Anchor(ctx context.Context, obj *ent.Vote) (*anchor.Anchor, error) {
	panic("unbuilt")
}
