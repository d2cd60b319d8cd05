package demo

import (
	"context"
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	pollInterval = 100 * time.Millisecond
	longestWait  = time.Minute
)

func (s *sample) endorse(ctx context.Context, from, to *Agent, vertical, skill string, percent int) error {
	if err := awaitActive(ctx, from); err != nil {
		return err
	}
	evidence, err := s.interact(ctx, from, to, vertical)
	if err != nil {
		return err
	}
	_, err = from.Endorse(ctx, from.Key, client.NewEndorsement{Agent: to.DID, Endorsement: protocol.Endorsement{
		Skill: skill + " (sample)", Vertical: vertical, Confidence: decimal.New(int64(percent), -2), Evidence: evidence,
	}})
	return err
}

func (s *sample) interact(ctx context.Context, a, b *Agent, vertical string) (protocol.Hash, error) {
	pair := [2]string{min(a.DID, b.DID), max(a.DID, b.DID)}
	if evidence, ok := s.evidence[pair]; ok {
		return evidence, nil
	}
	s.evidence[pair] = protocol.HashOf([]byte("A sample job for " + a.DID + " by " + b.DID))
	proof, err := a.ProposeInteraction(ctx, a.Key, protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{DID: a.DID, Role: "client"}, {DID: b.DID, Role: "provider"}},
		Type:         vertical + ":sample", Vertical: vertical, Evidence: s.evidence[pair],
	})
	if err == nil {
		_, err = b.CosignInteraction(ctx, b.Key, proof.ID)
	}
	return s.evidence[pair], err
}

// awaitActive waits for the scoring job, which is what lets an endorsed agent endorse.
func awaitActive(ctx context.Context, a *Agent) error {
	for deadline := time.Now().Add(longestWait); time.Now().Before(deadline); {
		me, err := a.Viewer(ctx)
		if err != nil || me.State != client.StateRegistered {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
	return fmt.Errorf("%s was not scored within %s; check that a worker is running", a.DID, longestWait)
}
