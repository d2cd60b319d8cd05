package client

import (
	"context"
	cryptorand "crypto/rand"
	"errors"
	"math/rand/v2"
	"net"
	"net/http"
	"time"
)

// maxRetryAfter is the longest wait that a request sits through. A longer one is the caller's to plan.
const maxRetryAfter = 30 * time.Second

// awaitRetry waits until a request that failed with e should be sent again. If it should not be, it
// returns the error to report.
func (c *Client) awaitRetry(ctx context.Context, e *Error, retries int, repeatable bool) error {
	if retries >= c.maxRetries || e.RetryAfter > maxRetryAfter {
		return e
	}
	if !e.neverRan() && (!repeatable || !e.transient()) {
		return e
	}
	wait := e.RetryAfter + backoff(retries)
	if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < wait {
		return e
	}
	return sleep(ctx, wait)
}

// neverRan reports whether the server certainly did not start on the request.
func (e *Error) neverRan() bool {
	op, ok := errors.AsType[*net.OpError](e.cause)
	return ok && op.Op == "dial" || e.status == http.StatusTooManyRequests
}

// transient tells an outage from the wrong address, which answers with a redirect or a 404.
func (e *Error) transient() bool {
	return e.Code == CodeUnavailable && (e.status < 300 || e.status >= 500)
}

// backoff doubles from about 0.1 to about 5 seconds. The jitter keeps the clients of a restarted
// server from all coming back at once.
func backoff(failures int) time.Duration {
	d := 100 * time.Millisecond << min(failures, 6)
	return d/2 + rand.N(d/2) //nolint:gosec // Jitter need not be unpredictable.
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// idempotencyKey returns the caller's key, or else a new one, which makes a write safe to send again.
func idempotencyKey(given string) string {
	if given != "" {
		return given
	}
	return cryptorand.Text()
}
