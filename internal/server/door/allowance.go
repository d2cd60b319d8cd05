package door

import (
	"context"

	"github.com/go-redis/redis_rate/v10"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
)

// Spend takes one from the caller's hourly allowance of that name, and reports
// whether any was left. As with [Door.Charge], there always is while Redis is down.
func (d *Door) Spend(ctx context.Context, allowance string, perHour int) bool {
	if perHour == 0 {
		return false
	}
	holder := "address:" + addressOf(ctx).String()
	if who := caller.From(ctx); who.IsAgent() {
		holder = "agent:" + who.AgentID.String()
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), redisTimeout)
	defer cancel()
	result, err := d.Limiter.redis.Allow(ctx, "exuvia:"+allowance+":"+holder, redis_rate.PerHour(perHour))
	return err != nil || result.Allowed > 0
}
