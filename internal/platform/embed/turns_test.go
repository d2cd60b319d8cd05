package embed

import (
	"testing"
	"testing/synctest"
	"time"
)

// The clock here is synctest's, which moves only when everything waits for it.
func TestPassagesStandBackForEarlierSearchesOnly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		turns, began := newTurns(2), time.Now()
		running := make(chan func(), 3)
		for range cap(running) {
			go func() {
				done, err := turns.passage(t.Context(), 2)
				if err != nil {
					t.Error(err)
				}
				running <- done
			}()
		}
		expect := func(when string, want int) {
			t.Helper()
			if synctest.Wait(); len(running) != want {
				t.Fatalf("%s, %d passages run, want %d", when, len(running), want)
			}
		}
		expect("with no search", 1)

		endSearch := turns.hurry()
		endQuery, err := turns.query(t.Context())
		check(t, err)
		(<-running)()
		expect("during a query", 0)
		endQuery()
		expect("during the rest of its search", 0)

		endLater, err := turns.query(t.Context())
		check(t, err)
		defer endLater()
		endSearch()
		expect("with only a later query left", 1)
		if waited := time.Since(began); waited != 0 {
			t.Errorf("the queries waited %v", waited)
		}

		(<-running)()
		(<-running)()
		if waited := time.Since(began); waited != patience {
			t.Errorf("a query that never ends held a passage for %v, want %v", waited, patience)
		}
	})
}
