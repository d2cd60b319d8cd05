package client

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// ReasonCharterMismatch is the [Error.Reason] of a ballot that was not signed, because the vote's
// charter is not the registry's or asks something else than the server showed.
const ReasonCharterMismatch = "CHARTER_MISMATCH"

// An Elector is an agent's place in the electorate of one vote, with its ballot once it has voted.
type Elector struct {
	Agent    AgentSummary    `json:"agent"`
	Weight   float64         `json:"weight"`
	Choice   protocol.Choice `json:"choice,omitempty"`
	Approves []string        `json:"approves,omitempty"`
	// Ballot is for [protocol.ParseBallot].
	Ballot json.RawMessage `json:"ballot,omitempty"`
	CastAt time.Time       `json:"castAt,omitzero"`
}

// Electors lists the electorate of a vote.
func (c *Client) Electors(voteID string) List[Elector] {
	return List[Elector]{func(ctx context.Context, p PageOptions) (*Page[Elector], error) {
		resp, err := gql.Electors(ctx, c.repeatable(), voteID, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Vote == nil {
			return nil, notFound("vote", voteID)
		}
		page := resp.Vote.Electors
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toElector), nil
	}}
}

// CastBallot signs an answer with the current one of [Options.Keys], and returns the vote as it
// then is. A motion takes a choice. An election takes an empty choice, and the agents that the
// caller approves of, if any. A ballot is public and final, and a repeat of it does no harm.
//
// Pass the vote that the decision was made on: the charter is signed only if it asks the same.
func (c *Client) CastBallot(ctx context.Context, vote *Vote, choice protocol.Choice, approves ...string) (*Vote, error) {
	charter, err := c.charterOf(ctx, vote)
	if err != nil {
		return nil, err
	}
	signer, err := c.currentSigner(ctx, "a ballot")
	if err != nil {
		return nil, err
	}
	approves = slices.Clone(approves)
	for i, agent := range approves {
		if approves[i], err = c.did(ctx, agent); err != nil {
			return nil, err
		}
	}
	ballot, err := signer.Ballot(charter, choice, approves...)
	if err != nil {
		return nil, unsigned(err)
	}
	return c.SubmitBallot(ctx, ballot.Bytes())
}

// SubmitBallot records a ballot that the caller signed elsewhere.
func (c *Client) SubmitBallot(ctx context.Context, document []byte) (*Vote, error) {
	text, err := quoted(document)
	if err != nil {
		return nil, err
	}
	resp, err := gql.CastBallot(ctx, c.repeatable(), gql.DocumentInput{Document: text})
	if err != nil {
		return nil, err
	}
	return toCountedVote(resp.CastBallot.Vote), nil
}

// charterOf keeps a server from showing one question and collecting signatures for another.
func (c *Client) charterOf(ctx context.Context, v *Vote) (*protocol.Charter, error) {
	registry, err := c.Registry(ctx)
	if err != nil {
		return nil, err
	}
	charter, err := protocol.ParseCharter(v.Charter)
	var problem string
	switch {
	case err != nil:
		problem = fmt.Sprintf("can't be read (%v)", err)
	case charter.Registry != registry.DID || !charter.SignedBy(registry.PublicKey):
		problem = "is not signed by the server's registry"
	case !v.asks(charter):
		problem = "asks something else than the server showed"
	default:
		return charter, nil
	}
	return nil, &Error{Code: CodeInternal, Reason: ReasonCharterMismatch, Message: "no ballot was signed: the vote's charter " + problem + "; tell the server's operator"}
}

func (v *Vote) asks(c *protocol.Charter) bool {
	return c.VoteID == v.ID && c.Kind == v.Kind && c.Opener == v.Opener.DID && c.Reason == v.Reason && c.Seats == v.Seats &&
		c.Subject == valueOr(v.Subject, AgentSummary{}).DID && c.Appealed == valueOr(v.Appealed, Ruling{}).ID &&
		c.ClosesAt.Sub(v.ClosesAt).Abs() < time.Millisecond
}

func toElector(e gql.Elector) Elector {
	return Elector{
		Agent: toAgentSummary(e.Agent), Weight: e.Weight, Choice: protocol.Choice(e.Choice), Approves: e.Approves,
		Ballot: withoutNull(e.Ballot), CastAt: e.CastAt,
	}
}
