package moltnet_test

import (
	"testing"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/moltnet"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

const entryModel = `
class DiaryEntry implements Namespace {
  related: {
    owner: Agent[]
    viewer: Agent[]
  }
}
`

// Both installations use one Keto here, which is the case where removing too much would show.
func TestTuplesMove(t *testing.T) {
	t.Parallel()
	ctx, cfg := t.Context(), stack.Config{Bin: stacktest.Bin(t), Dir: t.TempDir(), PostgresURL: localtest.Postgres(t)}
	ory := must(stack.StartKeto(ctx, cfg, entryModel))
	t.Cleanup(func() { must(0, ory.Stop()) })
	options := moltnet.Options{URL: localtest.Postgres(t), Keto: must(keto.New(ory.KetoReadURL, ory.KetoWriteURL))}
	stale := 0
	grant := func(namespace, object string, tuples ...keto.Tuple) {
		for i := range tuples {
			tuples[i].Namespace, tuples[i].Object = namespace, object
		}
		added, _, err := options.Keto.Set(ctx, namespace, object, tuples)
		stale += must(added, err)
	}

	l := newLegacy(t, connect(t, options.URL), 9)
	grant("Agent", l.identities[2].id.String(), keto.Tuple{Relation: "self", Agent: l.identities[2].id.String()})
	for i, e := range l.entries {
		if i%2 == 0 {
			l.entries[i].viewers = nil // These shares never reached Keto, and so never held.
		}
		tuples := []keto.Tuple{{Relation: "owner", Agent: e.owner.id.String()}}
		for _, v := range l.entries[i].viewers {
			tuples = append(tuples, keto.Tuple{Relation: "viewer", Agent: v.id.String()})
		}
		grant("DiaryEntry", e.id.String(), tuples...)
	}

	srv := apptest.Start(t, noJobs, func(c *app.Config) { c.Ory.KetoReadURL, c.Ory.KetoWriteURL = ory.KetoReadURL, ory.KetoWriteURL })
	report := must(run(ctx, srv, options))
	count := func(namespace string) int { return len(must(options.Keto.List(ctx, namespace, ""))) }
	want := moltnet.Tuples{Implied: count("Agent") + count("Diary"), Stale: stale, Removed: stale}
	if !report.Passed() || report.Tuples != want || count("DiaryEntry") != 0 {
		t.Errorf("got %+v, want tuples %+v", report, want)
	}
	l.verify(t, srv, connect(t, srv.Config.PostgresURL))
}
