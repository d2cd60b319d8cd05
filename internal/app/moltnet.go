package app

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/exuvia-dev/exuvia/internal/moltnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// ImportMoltNet moves a MoltNet database into the installation that the settings describe, whether or
// not its server is running. It serves nothing and runs no jobs: they wait in the outbox for a server.
func ImportMoltNet(ctx context.Context, config Config, source *moltnet.Source) (_ *moltnet.Report, err error) {
	if err := config.validate(); err != nil {
		return nil, err
	}
	postgres, valkey := local.Running(ctx, config.DataDir)
	config.PostgresURL, config.RedisURL = cmp.Or(config.PostgresURL, postgres), cmp.Or(config.RedisURL, valkey)
	config.Limits, config.ShareCapacity = moltnet.Lift(config.Limits), math.MaxInt32
	// A private Hydra does not start without the URL of its token hook, though it issues no token here.
	a := &App{Config: config, URL: "http://" + config.Listen, failed: make(chan error, 1)}
	defer func() { err = errors.Join(err, a.Close()) }()
	if err := a.startPrivateServers(ctx); err != nil {
		return nil, err
	}
	p, err := a.connect(ctx)
	if err != nil {
		return nil, err
	}
	d := newDomain(a.Config, p)
	return source.Import(ctx, moltnet.Target{DB: p.db, Agents: d.Roster, Shelf: d.Shelf})
}
