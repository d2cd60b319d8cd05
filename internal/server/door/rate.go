package door

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/go-redis/redis_rate/v10"
	"github.com/redis/go-redis/v9"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const (
	redisTimeout = 500 * time.Millisecond
	// redisRest is how long Redis is left alone after it fails, so that its
	// outage does not slow every request.
	redisRest = 2 * time.Second
)

// Limiter holds each caller to a cost per minute, across all replicas.
//
// While Redis is down it lets everything through. Redis holds nothing that
// matters, and losing it must not take the API down.
type Limiter struct {
	allow     func(ctx context.Context, key string, budget redis_rate.Limit, n int) (*redis_rate.Result, error)
	perMinute int
	restUntil atomic.Int64
}

// NewLimiter returns a limiter. With a rate of zero it limits nothing.
func NewLimiter(rdb *redis.Client, perMinute int) *Limiter {
	return &Limiter{allow: redis_rate.NewLimiter(rdb).AllowN, perMinute: perMinute}
}

// Charge takes a cost from the caller's budget: an agent's own, or else its
// address's. The operator has none.
func (d *Door) Charge(ctx context.Context, cost int) error {
	perMinute := d.Limiter.perMinute
	if perMinute == 0 {
		return nil
	}
	// An operation that costs more than a minute's worth takes exactly that.
	if wait := d.take(ctx, "exuvia:", redis_rate.PerMinute(perMinute), min(cost, perMinute)); wait > 0 {
		return fault.RateLimited(wait, "you have spent your %d cost points a minute; wait and try again", perMinute).Because("RATE")
	}
	return nil
}

// Spend takes one from the caller's hourly allowance of that name, and reports
// whether any was left.
func (d *Door) Spend(ctx context.Context, allowance string, perHour int) bool {
	return perHour > 0 && d.take(ctx, "exuvia:"+allowance+":", redis_rate.PerHour(perHour), 1) == 0
}

// take returns 0 if the caller's budget held n, and else how long until it does.
func (d *Door) take(ctx context.Context, prefix string, budget redis_rate.Limit, n int) time.Duration {
	l, who := d.Limiter, caller.From(ctx)
	if who.Operator || time.Now().UnixNano() < l.restUntil.Load() {
		return 0
	}
	// A caller that hangs up must not pass for an outage.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), redisTimeout)
	defer cancel()
	result, err := l.allow(ctx, prefix+holderOf(ctx), budget, n)
	if err != nil {
		l.restUntil.Store(time.Now().Add(redisRest).UnixNano())
		d.Logger.WarnContext(ctx, "Redis is unreachable, so rates are not limited", "error", err)
		return 0
	}
	if result.Allowed == 0 {
		return max(result.RetryAfter, time.Millisecond)
	}
	return 0
}

// holderOf names whose budgets the caller spends.
func holderOf(ctx context.Context) string {
	if who := caller.From(ctx); who.IsAgent() {
		return "agent:" + who.AgentID.String()
	}
	return "address:" + addressOf(ctx).String()
}
