package ipr

import (
	"context"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"
)

// The terms of MolTrust's interaction bonus, section 4.1.4.
const (
	fewestRecords   = 10 // With fewer, the fallback applies.
	fewestToInflate = 20
	envelopeBonus   = 2
	inflationCost   = 3
)

var (
	pointsEach, mostPoints         = decimal.New(5, -1), decimal.New(20, 0)
	fallbackEach, mostFallback     = decimal.New(3, -1), decimal.New(10, 0)
	wellCalibrated, inflationSlack = decimal.New(7, -1), decimal.New(2, -1)
)

// Tally sums up outcomes.
type Tally struct {
	Outcomes, Correct int
	confidence        decimal.Decimal // Summed over the outcomes.
}

// Accuracy is the share of the outcomes that were correct, or a half without any.
func (t Tally) Accuracy() float64 {
	if t.Outcomes == 0 {
		return 0.5
	}
	return float64(t.Correct) / float64(t.Outcomes)
}

// MeanConfidence is what the agent claimed for the records that have outcomes.
func (t Tally) MeanConfidence() *float64 {
	if t.Outcomes == 0 {
		return nil
	}
	return new(t.confidence.DivRound(whole(t.Outcomes), 6).InexactFloat64())
}

// Band is the outcomes of the records whose confidence lies in one tenth.
type Band struct {
	Tally
	From, To float64
}

// Calibration compares an agent's confidence with its own reports of outcomes.
// Void records are left out.
type Calibration struct {
	Tally
	Anchored int
	Bands    []*Band
	envelope bool // An anchored record names the envelope that it was made under.
}

// Inflated reports whether the agent has claimed over 0.2 more than it delivered.
func (c *Calibration) Inflated() bool {
	excess := c.confidence.Sub(whole(c.Correct))
	return c.Outcomes >= fewestToInflate && excess.GreaterThan(inflationSlack.Mul(whole(c.Outcomes)))
}

// Bonus returns the points that the records add to the reference score.
func (c *Calibration) Bonus() float64 {
	if c.Anchored < fewestRecords || c.Outcomes == 0 {
		return decimal.Min(mostFallback, fallbackEach.Mul(whole(c.Anchored))).InexactFloat64()
	}
	bonus := decimal.Min(mostPoints, pointsEach.Mul(whole(c.Anchored))).Mul(whole(c.Correct)).DivRound(whole(c.Outcomes), 12)
	if c.envelope && whole(c.Correct).GreaterThan(wellCalibrated.Mul(whole(c.Outcomes))) {
		bonus = bonus.Add(whole(envelopeBonus))
	}
	if c.Inflated() {
		bonus = bonus.Sub(whole(inflationCost))
	}
	return bonus.InexactFloat64()
}

func whole(n int) decimal.Decimal { return decimal.NewFromInt(int64(n)) }

// Calibrations returns the calibration of each of the agents.
func (a *Archive) Calibrations(ctx context.Context, agents []uuid.UUID) (map[uuid.UUID]*Calibration, error) {
	rows, _ := a.DB.Pool.Query(ctx, tallies+` AND r.agent_id = ANY($1)`+byBand, agents) // calibrate reports the error.
	all, err := calibrate(rows)
	for _, id := range agents {
		if all[id] == nil {
			all[id] = &Calibration{}
		}
	}
	return all, err
}

// AllCalibrations reads, in a recount's snapshot, every agent that has records.
func AllCalibrations(ctx context.Context, snapshot pgx.Tx) (map[uuid.UUID]*Calibration, error) {
	rows, _ := snapshot.Query(ctx, tallies+byBand) // calibrate reports the error.
	return calibrate(rows)
}

const (
	tallies = `
		SELECT r.agent_id, least(floor(r.confidence::numeric * 10), 9)::int AS band,
			count(b.block_time), bool_or(r.aae_ref IS NOT NULL AND b.block_time IS NOT NULL),
			count(r.outcome_correct), count(*) FILTER (WHERE r.outcome_correct),
			coalesce(sum(r.confidence::numeric) FILTER (WHERE r.outcome_correct IS NOT NULL), 0)::text
		FROM ` + withAnchors + ` WHERE r.voided_at IS NULL`
	byBand = ` GROUP BY r.agent_id, band ORDER BY band`
)

func calibrate(rows pgx.Rows) (map[uuid.UUID]*Calibration, error) {
	all := map[uuid.UUID]*Calibration{}
	var (
		id              [16]byte
		tenth, anchored int
		envelope        bool
		t               Tally
	)
	_, err := pgx.ForEachRow(rows, []any{&id, &tenth, &anchored, &envelope, &t.Outcomes, &t.Correct, &t.confidence}, func() error {
		if all[id] == nil {
			all[id] = &Calibration{}
		}
		c := all[id]
		c.Anchored, c.envelope = c.Anchored+anchored, c.envelope || envelope
		c.Tally = Tally{c.Outcomes + t.Outcomes, c.Correct + t.Correct, c.confidence.Add(t.confidence)}
		if t.Outcomes > 0 {
			c.Bands = append(c.Bands, &Band{Tally: t, From: float64(tenth) / 10, To: float64(tenth+1) / 10})
		}
		return nil
	})
	return all, err
}
