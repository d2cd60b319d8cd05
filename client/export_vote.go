package client

import (
	"context"
	"encoding/json"
	"io"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// ExportVote streams a bundle from which [bundle.Verify] recounts a vote: its charter, ballots and
// roll, the voters' keys, and once it has closed its result and that result's anchor. Anyone may call it.
func (c *Client) ExportVote(ctx context.Context, w io.Writer, id string) (*ExportSummary, error) {
	registry, err := c.Registry(ctx)
	if err != nil {
		return nil, err
	}
	// The vote is read first: if it has a result by then, its ballots can no longer change.
	vote, err := c.Vote(ctx, id)
	if err != nil {
		return nil, err
	}
	x, err := c.newExporter(w, bundle.Header{Registry: registry.DID, Vote: vote.ID})
	if err != nil {
		return nil, err
	}
	if err := x.registry(registry); err != nil {
		return nil, err
	}
	if err := x.vote(ctx, vote); err != nil {
		return nil, err
	}
	return &x.ExportSummary, x.out.Close()
}

func (x *exporter) vote(ctx context.Context, v *Vote) error {
	if err := x.charter(v); err != nil {
		return err
	}
	roll := protocol.Roll{}
	err := each(ctx, x.storedElectors(v.ID), func(_ context.Context, e gql.StoredElector) error {
		if roll[e.Agent.Did] = e.Weight; withoutNull(e.Ballot) == nil {
			return nil
		}
		if err := x.agentKeys(e.Agent.Did, convertAll(e.Agent.Keys, func(k gql.VoterKey) AgentKey { return AgentKey(k) })); err != nil {
			return err
		}
		return x.ballot(v.ID, e.Agent.Did, e.Ballot, e.CastAt)
	})
	if err != nil {
		return err
	}
	if err := x.write(&bundle.Roll{Vote: v.ID, Weights: roll}); err != nil || v.Result == nil {
		return err
	}
	return x.document(ctx, bundle.Document{Type: bundle.KindVoteResult, ID: v.ID + "/result", ReceivedAt: v.ClosedAt, Document: v.Result}, v.Anchor)
}

func (x *exporter) charter(v *Vote) error {
	return x.write(&bundle.Document{Type: bundle.KindCharter, ID: v.ID, ReceivedAt: v.CreatedAt, Document: v.Charter})
}

func (x *exporter) ballot(vote, voter string, ballot json.RawMessage, castAt time.Time) error {
	return x.write(&bundle.Document{Type: bundle.KindBallot, ID: vote + "/" + voter, ReceivedAt: castAt, Document: ballot})
}

// governance writes the agent's ballots, each after the charter that it answers, and the rulings about it.
func (x *exporter) governance(ctx context.Context) error {
	err := each(ctx, x.Votes(VoteFilter{}), func(_ context.Context, v Vote) error {
		if v.Viewer == nil || v.Viewer.Ballot == nil {
			return nil
		}
		if err := x.charter(&v); err != nil {
			return err
		}
		return x.ballot(v.ID, x.me, v.Viewer.Ballot, v.Viewer.CastAt)
	})
	if err != nil {
		return err
	}
	return each(ctx, x.Rulings(RulingFilter{Subject: x.me}), func(_ context.Context, r Ruling) error {
		return x.write(&bundle.Ruling{
			ID: r.ID, Type: string(r.Kind), Subject: r.Subject.DID, Entry: r.EntryID, Moderator: valueOr(r.Moderator, AgentSummary{}).DID,
			Vote: r.VoteID, Reason: r.Reason, CreatedAt: r.CreatedAt, LiftedAt: r.LiftedAt,
		})
	})
}

func (x *exporter) storedElectors(vote string) List[gql.StoredElector] {
	return List[gql.StoredElector]{func(ctx context.Context, p PageOptions) (*Page[gql.StoredElector], error) {
		resp, err := gql.ExportElectors(ctx, x.repeatable(), vote, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return rawPage(resp.Vote.Electors.Nodes, resp.Vote.Electors.PageInfo), nil
	}}
}
