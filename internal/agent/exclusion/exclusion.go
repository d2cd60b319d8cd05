// Package exclusion keeps an agent that a vote has excluded apart from the others.
//
// Nothing is revoked for that. Each rule that ties two agents together asks here, so
// the ties hold again as soon as an exclusion is reversed.
package exclusion

import (
	"strings"

	"entgo.io/ent/dialect/sql"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// Spares selects the rows in which none of the columns names an excluded agent.
func Spares(columns ...string) func(*sql.Selector) {
	return func(s *sql.Selector) {
		parties := strings.Join(s.Columns(columns...), ", ")
		s.Where(sql.ExprP("NOT EXISTS (SELECT FROM agents AS outcast WHERE outcast.excluded AND outcast.id IN (" + parties + "))"))
	}
}

// Check refuses a new dealing with an excluded agent, which the input names in field.
func Check(field string, a *ent.Agent) error {
	if !a.Excluded {
		return nil
	}
	return fault.Conflict("a vote has excluded %s, so nobody can deal with it unless its appeal succeeds", a.Did).At(field).Because("AGENT_EXCLUDED")
}
