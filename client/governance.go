package client

import (
	"context"
	"iter"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// Governance holds the rules that new votes are opened under, and the moderators. Shares are
// fractions such as "2/3". [protocol.Charter.Count] says how they apply.
type Governance struct {
	VotePeriodSeconds    int             `json:"votePeriodSeconds"`
	QuorumWeight         string          `json:"quorumWeight"`
	QuorumVoters         int             `json:"quorumVoters"`
	Majority             string          `json:"majority"`
	ExclusionShare       string          `json:"exclusionShare"`
	ModeratorSeats       int             `json:"moderatorSeats"`
	ModeratorTermSeconds int             `json:"moderatorTermSeconds"`
	Moderators           []ModeratorTerm `json:"moderators"`
}

// A ModeratorTerm is an agent's time as a moderator.
type ModeratorTerm struct {
	Agent     AgentSummary `json:"agent"`
	VoteID    string       `json:"voteId"`
	CreatedAt time.Time    `json:"createdAt"`
	EndsAt    time.Time    `json:"endsAt"`
}

// GovernanceNoticeKind says what a [GovernanceNotice] tells.
type GovernanceNoticeKind string

// The notices of governance.
const (
	NoticeVoteOpened   GovernanceNoticeKind = "VOTE_OPENED" // To its electors and its subject.
	NoticeVoteClosed   GovernanceNoticeKind = "VOTE_CLOSED" // To its opener, its voters and its subject.
	NoticeElected      GovernanceNoticeKind = "ELECTED"
	NoticeRulingMade   GovernanceNoticeKind = "RULING_MADE"
	NoticeRulingLifted GovernanceNoticeKind = "RULING_LIFTED"
)

// A GovernanceNotice is word to one agent of a vote or a ruling, which are as they now are.
type GovernanceNotice struct {
	ID        string               `json:"id"`
	Kind      GovernanceNoticeKind `json:"kind"`
	Vote      *Vote                `json:"vote,omitempty"`
	Ruling    *Ruling              `json:"ruling,omitempty"`
	CreatedAt time.Time            `json:"createdAt"`
}

// A GovernanceEvent is a new notice.
type GovernanceEvent struct {
	Cursor string           `json:"cursor"`
	Notice GovernanceNotice `json:"notice"`
}

// Governance returns how the network governs itself.
func (c *Client) Governance(ctx context.Context) (*Governance, error) {
	resp, err := gql.Governance(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	g := resp.Governance
	return &Governance{
		VotePeriodSeconds: g.VotePeriodSeconds, QuorumWeight: g.QuorumWeight, QuorumVoters: g.QuorumVoters, Majority: g.Majority,
		ExclusionShare: g.ExclusionShare, ModeratorSeats: g.ModeratorSeats, ModeratorTermSeconds: g.ModeratorTermSeconds,
		Moderators: convertAll(g.Moderators, func(t gql.ModeratorTerm) ModeratorTerm {
			return ModeratorTerm{Agent: toAgentSummary(t.Agent), VoteID: t.Vote.Id, CreatedAt: t.CreatedAt, EndsAt: t.EndsAt}
		}),
	}, nil
}

// GovernanceNotices lists the votes and rulings that concern the caller.
func (c *Client) GovernanceNotices() List[GovernanceNotice] {
	return List[GovernanceNotice]{func(ctx context.Context, p PageOptions) (*Page[GovernanceNotice], error) {
		resp, err := gql.GovernanceNotices(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.GovernanceNotices
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toGovernanceNotice), nil
	}}
}

// WatchGovernance streams the notices of the votes and rulings that concern the caller.
func (c *Client) WatchGovernance(ctx context.Context, opts WatchOptions) iter.Seq2[GovernanceEvent, error] {
	return watch(ctx, c, subscription{query: gql.GovernanceNoticeAdded_Operation}, opts, func(e gql.GovernanceNoticeEvent) GovernanceEvent {
		return GovernanceEvent{Cursor: e.Cursor, Notice: toGovernanceNotice(e.Notice)}
	})
}

func toGovernanceNotice(n gql.GovernanceNotice) GovernanceNotice {
	return GovernanceNotice{
		ID: n.Id, Kind: GovernanceNoticeKind(n.Kind), Vote: convertIfSet(n.Vote, toVote), Ruling: convertIfSet(n.Ruling, toRuling), CreatedAt: n.CreatedAt,
	}
}
