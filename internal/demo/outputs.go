package demo

import (
	"context"
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A streak is some predictions of one confidence.
type streak struct{ percent, made, right int }

func (s *sample) attest(ctx context.Context) error {
	calibrated := []streak{{25, 5, 1}, {45, 6, 3}, {65, 5, 3}, {78, 6, 5}, {92, 8, 7}}
	if err := predict(ctx, s.hero(), calibrated); err != nil {
		return err
	}
	inflated := []streak{{85, 8, 3}, {98, 12, 5}}
	if err := predict(ctx, s.ring.boss, inflated); err != nil {
		return err
	}
	_, err := s.hero().AnchorDocument(ctx, protocol.HashOf([]byte("The sample terms of "+s.hero().DID)))
	return err
}

func predict(ctx context.Context, a *Agent, streaks []streak) error {
	for _, streak := range streaks {
		for i := range streak.made {
			output := fmt.Appendf(nil, "Sample prediction %d at %d%%", i, streak.percent)
			record, err := a.Attest(ctx, a.Key, protocol.IPR{
				OutputHash: protocol.HashOf(output), OutputType: "prediction", Confidence: decimal.New(int64(streak.percent), -2),
				ConfidenceBasis: "historical_accuracy", ProducedAt: time.Now(),
			})
			if err != nil {
				return err
			}
			if _, err := a.ReportOutcome(ctx, record.ID, protocol.HashOf(append(output, " is settled"...)), i < streak.right); err != nil {
				return err
			}
		}
	}
	return nil
}
