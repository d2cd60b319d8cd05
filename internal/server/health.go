package server

import (
	"context"
	"encoding/json"
	"net/http"
	"sync"
	"time"
)

const checkTimeout = 2 * time.Second

// Check asks whether one part works.
type Check struct {
	Name  string
	Probe func(context.Context) error
	// Trouble is shown when the probe fails. Anyone may read it, so the probe's
	// own error, which can name addresses, is not.
	Trouble string
	// Vital says that search does not work without this part.
	Vital bool
}

// health says that the process answers, whatever becomes of the parts.
func health(w http.ResponseWriter, _ *http.Request) {
	report(w, http.StatusOK, map[string]any{"status": "ok"})
}

// readiness answers 200 once search works, and says how every part is doing.
func readiness(checks []Check) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), checkTimeout)
		defer cancel()
		failed := make([]bool, len(checks))
		var probes sync.WaitGroup
		for i, check := range checks {
			probes.Go(func() { failed[i] = check.Probe(ctx) != nil })
		}
		probes.Wait()

		status, parts := http.StatusOK, map[string]string{}
		for i, check := range checks {
			if parts[check.Name] = "ok"; failed[i] {
				parts[check.Name] = check.Trouble
			}
			if failed[i] && check.Vital {
				status = http.StatusServiceUnavailable
			}
		}
		report(w, status, map[string]any{"ready": status == http.StatusOK, "checks": parts})
	}
}

func report(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // If it fails, the peer is gone.
}
