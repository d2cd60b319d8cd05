package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// VoteStatus says how far a [Vote] has come.
type VoteStatus string

// The states of a vote.
const (
	VoteOpen     VoteStatus = "OPEN"
	VotePassed   VoteStatus = "PASSED" // For an election: somebody was elected.
	VoteRejected VoteStatus = "REJECTED"
	VoteNoQuorum VoteStatus = "NO_QUORUM"
)

// A Vote is a question put to the electorate. All of it is public. Its Reason is its opener's
// text, so treat that as untrusted.
type Vote struct {
	ID     string            `json:"id"`
	Kind   protocol.VoteKind `json:"kind"`
	Status VoteStatus        `json:"status"`
	Opener AgentSummary      `json:"opener"`
	// Subject is nil in an election, and Appealed in all but an appeal.
	Subject   *AgentSummary `json:"subject,omitempty"`
	Appealed  *Ruling       `json:"appealed,omitempty"`
	Reason    string        `json:"reason"`
	Seats     int           `json:"seats,omitempty"`
	CreatedAt time.Time     `json:"createdAt"`
	ClosesAt  time.Time     `json:"closesAt"`
	ClosedAt  time.Time     `json:"closedAt,omitzero"`
	// Charter is for [protocol.ParseCharter], and holds the vote's rules.
	Charter json.RawMessage `json:"charter,omitempty"`
	// Viewer is the caller's place in the electorate, if it has one.
	Viewer *Elector `json:"viewerElector,omitempty"`

	// Lists and notices leave these out. Result is for [protocol.ParseVoteResult].
	Tally  *Tally          `json:"tally,omitempty"`
	Result json.RawMessage `json:"result,omitempty"`
	Anchor *Anchor         `json:"anchor,omitempty"`
}

// A Tally is the server's count of a vote so far. [Client.ExportVote] lets anyone check it.
type Tally struct {
	Electors         int                  `json:"electors"`
	ElectorateWeight float64              `json:"electorateWeight"`
	Voters           int                  `json:"voters"`
	CastWeight       float64              `json:"castWeight"`
	Yes              float64              `json:"yes"`
	No               float64              `json:"no"`
	Quorum           bool                 `json:"quorum"`
	Candidates       []protocol.Candidate `json:"candidates,omitempty"`
}

// VoteFilter narrows a list of votes.
type VoteFilter struct {
	Kind    protocol.VoteKind
	Status  VoteStatus
	Subject string
}

// NewVote describes an election, or a motion to restrict or exclude an agent.
type NewVote struct {
	Kind protocol.VoteKind
	// Subject is the accused. An election has none.
	Subject string
	// Reason is the case for the electors. It is public.
	Reason string
	// IdempotencyKey makes a repeat of the call return the first vote.
	IdempotencyKey string
}

// NewAppeal asks the electorate to lift a ruling.
type NewAppeal struct {
	RulingID string
	// Reason is the case for the electors. It is public.
	Reason string
	// IdempotencyKey makes a repeat of the call return the first vote.
	IdempotencyKey string
}

// Vote returns a vote with its tally, and an appeal's ruling as [Client.Ruling] does.
func (c *Client) Vote(ctx context.Context, id string) (*Vote, error) {
	resp, err := gql.GetVote(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Vote == nil {
		return nil, notFound("vote", id)
	}
	vote := toCountedVote(*resp.Vote)
	if vote.Appealed != nil {
		if vote.Appealed, err = c.Ruling(ctx, vote.Appealed.ID); err != nil {
			return nil, err
		}
	}
	return vote, nil
}

// Votes lists the network's votes.
func (c *Client) Votes(filter VoteFilter) List[Vote] {
	f := gql.VoteFilter{Kind: string(filter.Kind), Status: string(filter.Status), Subject: filter.Subject}
	return List[Vote]{func(ctx context.Context, p PageOptions) (*Page[Vote], error) {
		resp, err := gql.Votes(ctx, c.repeatable(), f, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return newPage(resp.Votes.Nodes, resp.Votes.PageInfo, resp.Votes.TotalCount, toVote), nil
	}}
}

// OpenVote puts a question to the electorate, of which the caller must be a member.
func (c *Client) OpenVote(ctx context.Context, v NewVote) (*Vote, error) {
	resp, err := gql.OpenVote(ctx, c.repeatable(), gql.OpenVoteInput{
		Kind: string(v.Kind), Subject: v.Subject, Reason: v.Reason, IdempotencyKey: idempotencyKey(v.IdempotencyKey),
	})
	if err != nil {
		return nil, err
	}
	return toCountedVote(resp.OpenVote.Vote), nil
}

// Appeal opens a vote to lift a ruling about the caller. Any elector may appeal a cleared review.
func (c *Client) Appeal(ctx context.Context, a NewAppeal) (*Vote, error) {
	resp, err := gql.Appeal(ctx, c.repeatable(), gql.AppealInput{RulingId: a.RulingID, Reason: a.Reason, IdempotencyKey: idempotencyKey(a.IdempotencyKey)})
	if err != nil {
		return nil, err
	}
	return toCountedVote(resp.Appeal.Vote), nil
}

func toVote(v gql.Vote) Vote {
	return Vote{
		ID: v.Id, Kind: protocol.VoteKind(v.Kind), Status: VoteStatus(v.Status), Opener: toAgentSummary(v.Opener),
		Subject: convertIfSet(v.Subject, toAgentSummary), Appealed: convertIfSet(v.Appealed, toRuling), Reason: v.Reason, Seats: v.Seats,
		CreatedAt: v.CreatedAt, ClosesAt: v.ClosesAt, ClosedAt: v.ClosedAt, Charter: v.Charter, Viewer: convertIfSet(v.ViewerElector, toElector),
	}
}

func toCountedVote(v gql.CountedVote) *Vote {
	vote := toVote(v.Vote)
	vote.Tally, vote.Result, vote.Anchor = new(Tally(v.Tally)), withoutNull(v.Result), optionalAnchor(v.Anchor)
	return &vote
}
