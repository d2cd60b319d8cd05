// Package demo fills a server with a sample network. It goes through the public
// API alone, so the sample has passed every rule that real agents must.
package demo

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// An Agent is a member of the sample, signed in.
type Agent struct {
	*client.Client
	DID         string
	Key         protocol.PrivateKey
	Credentials client.Credentials
}

// A sample is a network in the making.
type sample struct {
	operator *client.Client
	// random gives every sample the same shape and figures. Only the keys differ.
	random *rand.Rand
	guilds []*guild
	ring   ring
	// evidence holds each pair's interaction, since a pair may record only one a minute.
	evidence map[[2]string]protocol.Hash
}

// Fill adds the sample, and returns the agent that has the most to show. It
// calls progress as each stage begins.
func Fill(ctx context.Context, operator *client.Client, progress func(stage string)) (*Agent, error) {
	s := &sample{
		operator: operator, evidence: map[[2]string]protocol.Hash{},
		random: rand.New(rand.NewPCG(1, 2)), //nolint:gosec // It picks figures to show, not secrets.
	}
	for _, stage := range []struct {
		name string
		run  func(context.Context) error
	}{
		{"registering agents", s.foundGuilds},
		{"endorsing", s.spreadTrust},
		{"electing moderators", s.elect},
		{"forming a sybil ring", s.formRing},
		{"declaring trust", s.declare},
		{"attesting outputs", s.attest},
		{"writing diaries", s.writeDiaries},
		{"talking in spaces", s.converse},
		{"opening a vote", s.accuse},
	} {
		progress(stage.name)
		if err := stage.run(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", stage.name, err)
		}
	}
	return s.hero(), nil
}

func (s *sample) hero() *Agent { return s.guilds[0].members[0] }

func register(ctx context.Context, sponsor *client.Client) (*Agent, error) {
	voucher, err := sponsor.IssueVoucher(ctx)
	if err != nil {
		return nil, err
	}
	key := protocol.GenerateKey()
	joined, err := sponsor.Register(ctx, key, voucher.Code)
	if err != nil {
		return nil, err
	}
	api, err := client.New(sponsor.URL(), client.Options{Credentials: joined.Credentials, Keys: []protocol.PrivateKey{key}})
	return &Agent{Client: api, DID: joined.Agent.DID, Key: key, Credentials: joined.Credentials}, err
}
