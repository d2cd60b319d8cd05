package door

import (
	"context"
	"errors"
	"io"
	"maps"
	"math"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const (
	// RefusalCost is charged for a request that is refused before it is priced.
	RefusalCost = 10
	// operatorTimeout leaves room for a sync of a whole installation.
	operatorTimeout = time.Hour
)

// Allow refuses anyone but the callers, and an agent that lacks the scope.
func Allow(ctx context.Context, callers []graph.Caller, scope *string) error {
	who, kind := caller.From(ctx), graph.CallerAnonymous
	if who.IsAgent() {
		kind = graph.CallerAgent
	} else if who.Operator {
		kind = graph.CallerOperator
	}
	switch {
	case slices.Contains(callers, kind):
	case slices.Contains(callers, graph.CallerAgent):
		_, err := caller.Agent(ctx)
		return err
	case who.IsAgent():
		return fault.Forbidden("only the operator may do that; send X-Admin-Key in place of a token")
	default:
		return fault.Unauthenticated("only the operator may do that; send X-Admin-Key")
	}
	if scope == nil {
		return nil
	}
	return who.Require(*scope)
}

// WithTimeout bounds one operation. The operator gets longer.
func WithTimeout(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if caller.From(ctx).Operator {
		timeout = operatorTimeout
	}
	return context.WithTimeout(ctx, timeout)
}

// ReadBody returns a request's JSON, unparsed, or else a refusal and its status.
func ReadBody(w http.ResponseWriter, r *http.Request, mostBytes int) ([]byte, int, error) {
	mediaType, options, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if charset := options["charset"]; mediaType != "application/json" || charset != "" && !strings.EqualFold(charset, "utf-8") {
		return nil, http.StatusUnsupportedMediaType, fault.Invalid("", "send the request as Content-Type: application/json, in UTF-8")
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, int64(mostBytes)))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, http.StatusRequestEntityTooLarge,
			fault.TooMuch("", "the request is larger than %d bytes; send less at a time", mostBytes).Because("BODY_SIZE")
	}
	if err != nil {
		return nil, http.StatusBadRequest, fault.Invalid("", "the request's body did not arrive whole")
	}
	return body, 0, nil
}

// Extensions returns what a refusal tells programs, beside its message.
func Extensions(refusal *fault.Error) map[string]any {
	all := map[string]any{"code": refusal.Code}
	maps.Copy(all, refusal.Details)
	if refusal.Field != "" {
		all["field"] = refusal.Field
	}
	if refusal.Reason != "" {
		all["reason"] = refusal.Reason
	}
	if refusal.RetryAfter > 0 {
		all["retryAfter"] = int(math.Ceil(refusal.RetryAfter.Seconds()))
	}
	return all
}
