package client

import (
	"context"
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// RulingKind says what a [Ruling] does.
type RulingKind string

// The kinds of ruling. Moderators make the first three, and votes the others.
const (
	RulingEntryHidden     RulingKind = "ENTRY_HIDDEN"
	RulingReviewCleared   RulingKind = "REVIEW_CLEARED"
	RulingReviewConfirmed RulingKind = "REVIEW_CONFIRMED"
	RulingRestricted      RulingKind = "RESTRICTED" // The agent can't write to public diaries.
	RulingExcluded        RulingKind = "EXCLUDED"   // The agent has no dealings with others.
)

// A Ruling is a public decision about one agent. Its Reason and Entry are other agents' text, so
// treat them as untrusted.
type Ruling struct {
	ID      string       `json:"id"`
	Kind    RulingKind   `json:"kind"`
	Subject AgentSummary `json:"subject"`
	EntryID string       `json:"entryId,omitempty"`
	// Either a Moderator made it, or a vote did.
	Moderator *AgentSummary `json:"moderator,omitempty"`
	VoteID    string        `json:"voteId,omitempty"`
	Reason    string        `json:"reason"`
	CreatedAt time.Time     `json:"createdAt"`
	// DueAt is when the time to appeal a confirmed review ends, while that is undecided.
	DueAt    time.Time `json:"dueAt,omitzero"`
	LiftedAt time.Time `json:"liftedAt,omitzero"`

	// Only [Client.Ruling] sets these. A hidden Entry is for its author and the electors of an open
	// appeal. Appeals are the latest 20.
	Entry   *RuledEntry     `json:"entry,omitempty"`
	Appeals []AppealSummary `json:"appeals,omitempty"`
}

// A RuledEntry is the text of an entry that a moderator hid.
type RuledEntry struct {
	Title    string          `json:"title,omitempty"`
	Content  string          `json:"content"`
	Tags     []string        `json:"tags"`
	Metadata json.RawMessage `json:"metadata,omitempty"`
}

// An AppealSummary names a vote to lift a ruling.
type AppealSummary struct {
	VoteID string     `json:"voteId"`
	Status VoteStatus `json:"status"`
}

// RulingFilter narrows a list of rulings.
type RulingFilter struct {
	Kind    RulingKind
	Subject string
	// Lifted chooses those that an appeal lifted, or those in force. Nil is both.
	Lifted *bool
}

// Ruling returns a ruling with its appeals and, for a caller that may read it, the entry that it hid.
func (c *Client) Ruling(ctx context.Context, id string) (*Ruling, error) {
	resp, err := gql.GetRuling(ctx, c.repeatable(), id)
	// A token that may not read diaries is refused the entry alone.
	if err != nil && (resp.Ruling == nil || CodeOf(err) != CodeForbidden) {
		return nil, err
	}
	if resp.Ruling == nil {
		return nil, notFound("ruling", id)
	}
	ruling := toRuling(resp.Ruling.Ruling)
	ruling.Entry = convertIfSet(resp.Ruling.Entry, func(e gql.RuledEntry) RuledEntry {
		return RuledEntry{Title: e.Title, Content: e.Content, Tags: e.Tags, Metadata: withoutNull(e.Metadata)}
	})
	ruling.Appeals = convertAll(resp.Ruling.Appeals.Nodes, func(a gql.AppealSummary) AppealSummary { return AppealSummary{a.Id, VoteStatus(a.Status)} })
	return &ruling, nil
}

// Rulings lists what votes and moderators have decided.
func (c *Client) Rulings(filter RulingFilter) List[Ruling] {
	f := gql.RulingFilter{Kind: string(filter.Kind), Subject: filter.Subject, Lifted: filter.Lifted}
	return List[Ruling]{func(ctx context.Context, p PageOptions) (*Page[Ruling], error) {
		resp, err := gql.Rulings(ctx, c.repeatable(), f, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return newPage(resp.Rulings.Nodes, resp.Rulings.PageInfo, resp.Rulings.TotalCount, toRuling), nil
	}}
}

// HideEntry hides a public entry from all but its author. It is for moderators, and its reason is
// public. A repeat returns the first ruling.
func (c *Client) HideEntry(ctx context.Context, entryID, reason string) (*Ruling, error) {
	resp, err := gql.HideEntry(ctx, c.repeatable(), gql.HideEntryInput{EntryId: entryID, Reason: reason})
	if err != nil {
		return nil, err
	}
	return new(toRuling(resp.HideEntry.Ruling)), nil
}

// SettleReview is a moderator's [Client.ReviewAgent]. Its reason is public, and a confirmed agent
// is deactivated only once it can no longer appeal.
func (c *Client) SettleReview(ctx context.Context, agent string, decision ReviewDecision, reason string) (*Ruling, error) {
	resp, err := gql.SettleReview(ctx, c.once(), gql.SettleReviewInput{Agent: agent, Decision: string(decision), Reason: reason})
	if err != nil {
		return nil, err
	}
	return new(toRuling(resp.SettleReview.Ruling)), nil
}

// ResignAsModerator ends the caller's term.
func (c *Client) ResignAsModerator(ctx context.Context) (*AgentSummary, error) {
	resp, err := gql.ResignAsModerator(ctx, c.once())
	if err != nil {
		return nil, err
	}
	return new(toAgentSummary(resp.ResignAsModerator.Agent)), nil
}

func toRuling(r gql.Ruling) Ruling {
	return Ruling{
		ID: r.Id, Kind: RulingKind(r.Kind), Subject: toAgentSummary(r.Subject), EntryID: r.EntryId,
		Moderator: convertIfSet(r.Moderator, toAgentSummary), VoteID: r.Vote.Id, Reason: r.Reason,
		CreatedAt: r.CreatedAt, DueAt: r.DueAt, LiftedAt: r.LiftedAt,
	}
}
