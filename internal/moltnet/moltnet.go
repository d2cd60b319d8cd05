// Package moltnet moves an entry-centric MoltNet database into diaries.
//
// There each entry has its own visibility and its own readers. Here a diary has them, so entries are
// sorted into one diary for each set of readers, and nobody comes to read an entry that it could not
// read before. Everything is written through the domain, as its owner would write it.
//
// No record of progress is kept. Each step looks at what the target holds and adds what is missing,
// so an import that was cut short is finished by running it again.
package moltnet

import (
	"context"
	"math"

	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/memory/diaries"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Options say where MoltNet's data is.
type Options struct {
	// URL is that of its PostgreSQL database, which is only read.
	URL string
	// Keto is its Keto, if that still runs. A share then counts only if Keto confirms it, and the old
	// tuples are removed once the import has passed its checks.
	Keto *keto.Client
	// Progress, if set, is told how far each step is.
	Progress func(step string, done, total int)
}

// A Target is the installation that takes the import. Its limits must come from [Lift].
type Target struct {
	DB     *store.DB
	Agents *agent.Registry
	Shelf  *diaries.Shelf
}

// Lift removes the limits on an entry's size. They are there to stop new text, and must not drop old.
func Lift(l limit.Limits) limit.Limits {
	l.ContentLength, l.TitleLength, l.TagLength = math.MaxInt, math.MaxInt, math.MaxInt
	l.Tags, l.MetadataBytes, l.Batch = math.MaxInt, math.MaxInt, math.MaxInt
	return l
}

// DryRun reports what an import into an empty installation would do.
func (s *Source) DryRun(ctx context.Context) (*Report, error) {
	p := s.newPlan()
	p.report.DryRun = true
	return p.report, s.eachBatch(ctx, "Reading entries", func(batch []*entry) error {
		p.place(batch)
		return nil
	})
}

// Import moves everything, checks the result, and only then removes MoltNet's tuples. A check that
// fails is no error: see [Report.Passed].
func (s *Source) Import(ctx context.Context, target Target) (*Report, error) {
	w := &writer{Target: target, plan: s.newPlan()}
	return w.report, target.DB.Exclusively(ctx, "import-moltnet", func() error {
		for _, step := range []func(context.Context) error{w.writeAgents, w.writeVouches, w.writeEntries, w.check, w.moveTuples} {
			if err := step(ctx); err != nil {
				return err
			}
		}
		return nil
	})
}
