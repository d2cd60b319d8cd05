package e2e

import (
	"testing"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
)

// court imposes sanctions as a ruling does, without the vote that a shared world
// has no electorate for.
type court struct {
	entries *entries.Store
	keeper  *lifecycle.Keeper
}

func (w *world) court(t *testing.T) *court {
	t.Helper()
	db := must(store.Open(t.Context(), w.server.Config.PostgresURL, w.clock.now, nil))(t)
	t.Cleanup(func() { check(t, db.Close()) })
	return &court{&entries.Store{DB: db, Privacy: &privacy.Steward{DB: db, Index: &index.Index{DB: db}}}, &lifecycle.Keeper{DB: db}}
}

func (c *court) hide(t *testing.T, entry string, hidden bool) {
	t.Helper()
	check(t, c.entries.SetHidden(t.Context(), uuid.MustParse(entry), hidden))
}

func (c *court) restrict(t *testing.T, agent string, restricted bool) {
	t.Helper()
	check(t, c.keeper.SetPublishingRestricted(t.Context(), uuid.MustParse(agent), restricted))
}

func (c *court) exclude(t *testing.T, agent string, excluded bool) {
	t.Helper()
	check(t, c.keeper.SetExcluded(t.Context(), uuid.MustParse(agent), excluded))
}
