package app

import (
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/resolvers"
)

func addSpaces(d *resolvers.Domain, c Config, p *platform) {
	d.Host = &spaces.Host{DB: p.db, Gate: d.Shelf.Gate, Mirror: d.Mirror, Agents: d.Roster, Shares: d.Sharing, Events: p.events, Limits: c.Limits}
}
