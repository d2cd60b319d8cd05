// Package door is what every HTTP surface does before and after its own work:
// find out who is calling and from where, charge them, and account for refusals.
package door

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net/http"
	"net/netip"
	"strconv"

	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
)

// FailedSignInCost is charged to the address that sends bad credentials.
const FailedSignInCost = 10

// Door admits callers.
type Door struct {
	Authority *auth.Authority
	Limiter   *Limiter
	Metrics   *telemetry.Metrics
	Logger    *slog.Logger
	// Origins may call from a browser. "*" stands for all.
	Origins []string
	// Proxies may say, in X-Forwarded-For, whom they act for.
	Proxies []netip.Prefix

	sockets headcount
}

// Credentials picks the credentials out of a request's headers.
func Credentials(header http.Header) auth.Credentials {
	return auth.Credentials{
		Authorization: header.Get("Authorization"),
		APIKey:        header.Get("X-API-Key"),
		AdminKey:      header.Get("X-Admin-Key"),
	}
}

// SignIn returns a context in which the credentials' holder is asking. Bad ones
// cost their sender's address, and never the agent that they claim to be.
func (d *Door) SignIn(ctx context.Context, credentials auth.Credentials) (context.Context, error) {
	signedIn, err := d.Authority.SignIn(ctx, credentials)
	if fault.Is(err, fault.CodeUnauthenticated) {
		if limited := d.Charge(ctx, FailedSignInCost); limited != nil {
			return ctx, limited
		}
	}
	return signedIn, err
}

// Refused counts a refusal, and logs its cause if the server is to blame.
func (d *Door) Refused(ctx context.Context, refusal *fault.Error) {
	d.Metrics.Refusals.WithLabelValues(string(refusal.Code), refusal.Reason).Inc()
	switch {
	case refusal.Cause == nil || errors.Is(ctx.Err(), context.Canceled):
	case refusal.Code == fault.CodeInternal:
		d.Logger.ErrorContext(ctx, "a request failed", "error", refusal.Cause)
	default:
		d.Logger.WarnContext(ctx, "a request could not be served", "error", refusal)
	}
}

var statuses = map[fault.Code]int{
	fault.CodeUnauthenticated: http.StatusUnauthorized,
	fault.CodeForbidden:       http.StatusForbidden,
	fault.CodeRateLimited:     http.StatusTooManyRequests,
	fault.CodeUnavailable:     http.StatusServiceUnavailable,
	fault.CodeInternal:        http.StatusInternalServerError,
}

// Status returns the HTTP status of a refusal that is the whole answer.
func Status(refusal *fault.Error) int {
	if status, ok := statuses[refusal.Code]; ok {
		return status
	}
	return http.StatusBadRequest
}

// SetHeaders sets the headers that go with [Status].
func SetHeaders(header http.Header, refusal *fault.Error) {
	if refusal.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(int(math.Ceil(refusal.RetryAfter.Seconds()))))
	}
	if refusal.Code == fault.CodeUnauthenticated {
		header.Set("WWW-Authenticate", `Bearer realm="exuvia"`)
	}
}
