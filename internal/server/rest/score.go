package rest

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
)

// scoreLifetime is how long the protocol lets a client keep a score.
const scoreLifetime = 5 * time.Minute

func (s *Server) standing(ctx context.Context, c *call) (*ent.Agent, *ent.Standing, error) {
	a, err := s.subject(ctx, c)
	if err != nil {
		return nil, nil, err
	}
	standing, err := s.Board.Get(ctx, a.ID)
	return a, standing, err
}

func (s *Server) score(ctx context.Context, c *call) (any, error) {
	a, t, err := s.standing(ctx, c)
	if err != nil {
		return nil, err
	}
	computed := cmp.Or(t.UpdatedAt, &a.CreatedAt).UTC()
	return object{
		"agent_did": a.Did, "trust_score": t.Score, "grade": t.Grade,
		"breakdown": object{
			"direct_score": t.Direct, "propagated_score": t.Propagated, "cross_vertical_bonus": t.CrossVerticalBonus,
			"interaction_bonus": t.InteractionBonus, "sybil_penalty": t.SybilPenalty, "diversity_penalty": t.DiversityPenalty,
			"violation_penalty": t.ViolationPenalty, "seed_floor": t.SeedFloor, "computation_method": "phase2",
		},
		"endorsement_count": t.EndorsementCount, "unique_verticals": t.UniqueVerticals,
		"last_computed": computed, "cache_ttl_seconds": scoreLifetime.Seconds(),
		"rooted_score": t.RootedScore, "sybil_flag": t.SybilFlag, "state": word(a.State), "excluded": a.Excluded,
		// Published MolTrust clients read these.
		"did": a.Did, "withheld": false, "endorser_count": t.EndorserCount,
		"computed_at": computed, "cache_valid_until": s.Board.DB.Now().Add(scoreLifetime),
	}, nil
}

func (s *Server) grade(ctx context.Context, c *call) (any, error) {
	a, t, err := s.standing(ctx, c)
	if err != nil {
		return nil, err
	}
	return object{"did": a.Did, "agent_did": a.Did, "grade": t.Grade}, nil
}

// propagate starts no work, or anyone could keep the whole network recounting.
func (s *Server) propagate(ctx context.Context, c *call) (any, error) {
	if _, err := s.subject(ctx, c); err != nil {
		return nil, err
	}
	if err := s.Board.AwaitRecount(ctx); err != nil {
		return nil, err
	}
	return s.score(ctx, c)
}

var rankings = map[string]explore.Ranking{"": explore.ByScore, "score": explore.ByScore, "rooted_score": explore.ByRootedScore}

func (s *Server) leaderboard(ctx context.Context, c *call) (any, error) {
	by, known := rankings[c.URL.Query().Get("by")]
	if !known {
		return nil, fault.Invalid("by", "by must be score or rooted_score")
	}
	request, err := s.paging(c, 20)
	if err != nil {
		return nil, err
	}
	ranked, err := s.Explorer.Leaderboard(ctx, by, request)
	if err != nil {
		return nil, err
	}
	agents, err := s.summaries(ctx, ranked.Nodes())
	if err != nil {
		return nil, err
	}
	return paged(ctx, ranked, object{"leaderboard": agents})
}

// summaries describes agents as the lists of the network show them.
func (s *Server) summaries(ctx context.Context, agents []*ent.Agent) ([]object, error) {
	ids := store.Pluck(agents, func(a *ent.Agent) uuid.UUID { return a.ID })
	standings, err := s.Board.Of(ctx, ids)
	if err != nil {
		return nil, err
	}
	seeds, err := s.Board.Seeds(ctx, ids)
	summaries := make([]object, len(agents))
	for i, a := range agents {
		t := standings[a.ID]
		summaries[i] = object{"did": a.Did, "score": t.Score, "grade": t.Grade, "rooted_score": t.RootedScore, "label": nil, "base_score": nil}
		if seed := seeds[a.ID]; seed != nil {
			summaries[i]["label"], summaries[i]["base_score"] = seed.Label, seed.BaseScore
		}
	}
	return summaries, err
}
