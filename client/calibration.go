package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// Calibration sets the confidence in an agent's IPRs beside the outcomes that it reported.
type Calibration struct {
	Anchored int `json:"anchored"`
	Outcomes int `json:"outcomes"`
	Correct  int `json:"correct"`
	// Accuracy is Correct over Outcomes, or 0.5 without outcomes.
	Accuracy       float64  `json:"accuracy"`
	MeanConfidence *float64 `json:"meanConfidence,omitempty"`
	// Inflated says that the confidence is well above the accuracy, over enough outcomes to tell.
	Inflated bool `json:"inflated"`
	// Bonus is what the IPRs add to the reference score.
	Bonus float64           `json:"bonus"`
	Bands []CalibrationBand `json:"bands"`
}

// A CalibrationBand holds the outcomes of one tenth of the range of confidence.
type CalibrationBand struct {
	From           float64 `json:"from"`
	To             float64 `json:"to"`
	Outcomes       int     `json:"outcomes"`
	Accuracy       float64 `json:"accuracy"`
	MeanConfidence float64 `json:"meanConfidence"`
}

// IPRStats are figures about all IPRs.
type IPRStats struct {
	Total             int     `json:"total"`
	Anchored          int     `json:"anchored"`
	Pending           int     `json:"pending"`
	Void              int     `json:"void"`
	Agents            int     `json:"agents"`
	AverageConfidence float64 `json:"averageConfidence"`
}

// Calibration returns an agent's.
func (c *Client) Calibration(ctx context.Context, agent string) (*Calibration, error) {
	resp, err := gql.Calibration(ctx, c.repeatable(), agent)
	if err != nil {
		return nil, err
	}
	if resp.Agent == nil {
		return nil, notFound("agent", agent)
	}
	r := resp.Agent.Calibration
	return &Calibration{
		Anchored: r.Anchored, Outcomes: r.Outcomes, Correct: r.Correct, Accuracy: r.Accuracy, MeanConfidence: r.MeanConfidence,
		Inflated: r.Inflated, Bonus: r.Bonus,
		Bands: convertAll(r.Bands, func(b gql.CalibrationBand) CalibrationBand { return CalibrationBand(b) }),
	}, nil
}

// IPRStats counts the IPRs of all agents.
func (c *Client) IPRStats(ctx context.Context) (*IPRStats, error) {
	resp, err := gql.IPRStats(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	return new(IPRStats(resp.IprStats)), nil
}
