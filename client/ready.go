package client

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
)

// Ready returns nil once the server's search works, by meaning too. Otherwise the error says which
// parts are in trouble.
func (c *Client) Ready(ctx context.Context) error {
	r, err := c.send(ctx, http.MethodGet, "/ready", http.Header{}, nil)
	if err != nil {
		return err
	}
	var report struct {
		Ready  bool              `json:"ready"`
		Checks map[string]string `json:"checks"`
	}
	if json.Unmarshal(r.body, &report) != nil || report.Checks == nil {
		return r.failure()
	}
	if report.Ready {
		return nil
	}
	var troubles []string
	for part, state := range report.Checks {
		if state != "ok" {
			troubles = append(troubles, part+": "+state)
		}
	}
	slices.Sort(troubles)
	return r.stamp(&Error{Code: CodeUnavailable, Message: "the server is not ready (" + strings.Join(troubles, "; ") + ")"})
}
