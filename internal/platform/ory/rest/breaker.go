package rest

import (
	"errors"
	"net/http"
	"sync/atomic"
	"time"
)

var errHung = errors.New("the server has stopped answering")

// breaker lets one request at a time wait for a server that has stopped
// answering, and fails the others at once. Callers may hold a database
// connection while they wait, and would otherwise starve those that need no Ory.
type breaker struct {
	next    http.RoundTripper
	timeout time.Duration

	hung, probing atomic.Bool
}

func (b *breaker) RoundTrip(r *http.Request) (*http.Response, error) {
	if b.hung.Load() {
		if !b.probing.CompareAndSwap(false, true) {
			if r.Body != nil {
				_ = r.Body.Close()
			}
			return nil, errHung
		}
		defer b.probing.Store(false)
	}
	began := time.Now()
	response, err := b.next.RoundTrip(r)
	// A caller that gave up early says nothing about the server.
	if waitedOut := time.Since(began) > b.timeout*9/10; err == nil || waitedOut || r.Context().Err() == nil {
		b.hung.Store(err != nil && waitedOut)
	}
	return response, err
}
