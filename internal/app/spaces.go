package app

import (
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/resolvers"
)

func addSpaces(d *resolvers.Domain, c Config, p *platform) {
	d.Host = &spaces.Host{DB: p.db}
}
