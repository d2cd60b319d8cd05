package ory

import "time"

// AgeKeys makes the cached keys, and the last attempt to fetch them, older by d.
func (h *Hydra) AgeKeys(d time.Duration) {
	h.keys.mu.Lock()
	defer h.keys.mu.Unlock()
	h.keys.loadedAt, h.keys.triedAt = h.keys.loadedAt.Add(-d), h.keys.triedAt.Add(-d)
}
