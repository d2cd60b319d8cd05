// Package e2e tests whole servers through their API, on real PostgreSQL,
// Valkey, model and Ory servers.
package e2e

import (
	"reflect"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/app/apptest"
)

func TestMain(m *testing.M) { apptest.Main(m) }

// suite holds the tests that must pass on every set-up. Each exported method is
// one test. They share one world and run in parallel, so each registers agents
// of its own and leaves the clock, the settings and the servers alone. A test
// that can't uses onEachSetUp.
type suite struct{ *world }

func TestSuite(t *testing.T) {
	onEachSetUp(t, func(t *testing.T, w *world) {
		tests := reflect.ValueOf(suite{w})
		for i := range tests.NumMethod() {
			t.Run(tests.Type().Method(i).Name, func(t *testing.T) {
				t.Parallel()
				tests.Method(i).Interface().(func(*testing.T))(t)
			})
		}
	})
}
