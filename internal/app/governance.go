package app

import (
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/resolvers"
)

func addGovernance(d *resolvers.Domain, c Config, p *platform) {
	d.Assembly = &governance.Assembly{DB: p.db}
}
