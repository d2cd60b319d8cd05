package lifecycle

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/trust/recount"
)

// SetExcluded excludes an agent or takes it back, in the context's transaction. It
// acts for the system and can be repeated. Nothing is revoked: the rules read the
// flag, so all that the agent had works again once it is cleared.
func (k *Keeper) SetExcluded(ctx context.Context, agentID uuid.UUID, excluded bool) error {
	return k.DB.Tx(ctx, func(ctx context.Context) error {
		if err := k.DB.Ent(ctx).Agent.UpdateOneID(agentID).SetExcluded(excluded).Exec(ctx); err != nil {
			return err
		}
		return recount.Request(ctx, k.DB)
	})
}

// SetPublishingRestricted is [Keeper.SetExcluded] for the right to publish.
func (k *Keeper) SetPublishingRestricted(ctx context.Context, agentID uuid.UUID, restricted bool) error {
	return k.DB.Ent(ctx).Agent.UpdateOneID(agentID).SetPublishingRestricted(restricted).Exec(ctx)
}
