package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A TrustScore is an agent's standing as last computed. A change in the network shows within seconds.
type TrustScore struct {
	// Score is the MolTrust reference score, 0 to 100, and Grade its band: S, A, B, C, D or F. It is
	// cheap to game, so prefer RootedScore for decisions.
	Score float64 `json:"score"`
	Grade string  `json:"grade"`
	// Weight is the agent's share of the trust that flows from seeds, and RootedScore the same on a
	// scale of 0 to 100. Both are 0 if no seed reaches it.
	RootedScore float64        `json:"rootedScore"`
	Weight      float64        `json:"weight"`
	Breakdown   ScoreBreakdown `json:"breakdown"`
	// The counts are of active endorsements.
	EndorsementCount int `json:"endorsementCount"`
	EndorserCount    int `json:"endorserCount"`
	UniqueVerticals  int `json:"uniqueVerticals"`
	// Cluster is the same for all members of one Jaccard cluster. SybilFlag is set until a review clears it.
	SybilFlag bool      `json:"sybilFlag"`
	Cluster   string    `json:"cluster,omitempty"`
	UpdatedAt time.Time `json:"updatedAt,omitzero"`
}

// A ScoreBreakdown holds the terms of a reference score: 0.6 × Direct + 0.3 × Propagated +
// 0.1 × CrossVerticalBonus + InteractionBonus, less the three penalties.
type ScoreBreakdown struct {
	Direct             float64 `json:"direct"`
	Propagated         float64 `json:"propagated"`
	CrossVerticalBonus float64 `json:"crossVerticalBonus"`
	InteractionBonus   float64 `json:"interactionBonus"`
	SybilPenalty       float64 `json:"sybilPenalty"`
	DiversityPenalty   float64 `json:"diversityPenalty"`
	ViolationPenalty   float64 `json:"violationPenalty"`
	// SeedFloor says that a seed's base score set the score instead.
	SeedFloor bool `json:"seedFloor"`
}

// A ScoreChange is one change of an agent's reference score.
type ScoreChange struct {
	Previous    float64   `json:"previous"`
	Current     float64   `json:"current"`
	RootedScore float64   `json:"rootedScore"`
	CreatedAt   time.Time `json:"createdAt"`
}

// ScoreHistory lists the changes of an agent's reference score.
func (c *Client) ScoreHistory(agent string) List[ScoreChange] {
	return List[ScoreChange]{func(ctx context.Context, p PageOptions) (*Page[ScoreChange], error) {
		resp, err := gql.ScoreHistory(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		page := resp.Agent.Trust.History
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toScoreChange), nil
	}}
}

// SeedPaths returns up to three of the strongest chains of endorsements and declarations by which
// trust reaches an agent. Each runs from a seed to the agent.
func (c *Client) SeedPaths(ctx context.Context, agent string) ([][]AgentSummary, error) {
	resp, err := gql.SeedPaths(ctx, c.repeatable(), agent)
	if err != nil {
		return nil, err
	}
	if resp.Agent == nil {
		return nil, notFound("agent", agent)
	}
	paths := [][]AgentSummary{}
	for _, path := range resp.Agent.Trust.Paths {
		paths = append(paths, convertAll(path.Agents, toAgentSummary))
	}
	return paths, nil
}

func toTrustScore(t gql.TrustScore) TrustScore {
	return TrustScore{
		Score: t.Score, Grade: t.Grade, RootedScore: t.RootedScore, Weight: t.Weight, Breakdown: ScoreBreakdown(t.Breakdown),
		EndorsementCount: t.EndorsementCount, EndorserCount: t.EndorserCount, UniqueVerticals: t.UniqueVerticals,
		SybilFlag: t.SybilFlag, Cluster: t.Cluster, UpdatedAt: t.UpdatedAt,
	}
}

func toScoreChange(s gql.ScoreChange) ScoreChange { return ScoreChange(s) }
