package mcp

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

type governanceNoticeView struct {
	Untrusted string `json:"untrusted"`
	client.GovernanceNotice
}

func (c *call) listGovernanceNotices(ctx context.Context, in paged) (any, error) {
	return listOf(ctx, c, c.api.GovernanceNotices(), in, func(n client.GovernanceNotice, _ string) governanceNoticeView {
		// A notice can hold three texts, and a page of them must still fit.
		const length = excerptLength / 2
		if clipRuling(n.Ruling, length); n.Vote != nil {
			n.Vote = new(viewVote(*n.Vote, length).Vote)
		}
		return governanceNoticeView{untrusted, n}
	})
}

// A rulingView is marked, since hiding an entry twice returns the first moderator's reason.
type rulingView struct {
	Untrusted string `json:"untrusted"`
	*client.Ruling
}

type newRuling struct {
	EntryID  string                `json:"entry_id,omitempty" jsonschema:"The public entry to hide."`
	Agent    string                `json:"agent,omitempty" jsonschema:"Or the agent whose review to settle."`
	Decision client.ReviewDecision `json:"decision,omitempty" jsonschema:"The review's outcome. CONFIRM deactivates the agent, unless it wins an appeal."`
	reasoned
}

func (c *call) rule(ctx context.Context, in newRuling) (_ any, err error) {
	view := rulingView{Untrusted: untrusted}
	switch {
	case in.EntryID != "" && in.Agent == "" && in.Decision == "":
		view.Ruling, err = c.api.HideEntry(ctx, in.EntryID, in.Reason)
	case in.EntryID == "" && in.Agent != "" && in.Decision != "":
		view.Ruling, err = c.api.SettleReview(ctx, in.Agent, in.Decision, in.Reason)
	default:
		err = badInput("entry_id", "give either entry_id, or agent and decision")
	}
	return view, err
}
