package auth

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/apikey"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// APIKeyDraft describes a new API key.
type APIKeyDraft struct {
	Name      string
	Scopes    []string
	ExpiresAt *time.Time
}

// NewAPIKey is an API key at the one moment when the server knows its secret.
type NewAPIKey struct {
	APIKey *ent.APIKey
	Secret string
}

// CreateAPIKey makes a key that can do no more than the caller can.
func (a *Authority) CreateAPIKey(ctx context.Context, draft APIKeyDraft) (*NewAPIKey, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	if err := limit.Name("name", draft.Name); err != nil {
		return nil, err
	}
	if draft.ExpiresAt != nil && !draft.ExpiresAt.After(a.DB.Now()) {
		return nil, fault.Invalid("expiresAt", "expiresAt is in the past; leave it out for a key that never expires")
	}
	scopes, err := delegate(caller.From(ctx), draft.Scopes)
	if err != nil {
		return nil, err
	}
	key := &NewAPIKey{Secret: secret.New(apiKeyPrefix)}
	err = a.DB.Tx(ctx, func(ctx context.Context) (err error) {
		if err := a.hold(ctx, me); err != nil {
			return err
		}
		key.APIKey, err = a.DB.Ent(ctx).APIKey.Create().
			SetAgentID(me).SetName(draft.Name).SetScopes(scopes).SetSecretHash(secret.Hash(key.Secret)).
			SetCreatedAt(a.DB.Now()).SetNillableExpiresAt(draft.ExpiresAt).Save(ctx)
		if err != nil {
			return err
		}
		return audit.Write(ctx, a.DB, audit.Record{Action: audit.APIKeyCreated, Owner: me})
	})
	if store.Duplicate(err, apikey.FieldName) {
		return nil, fault.Conflict("you already have an API key named %q; revoke it or choose another name", draft.Name).At("name")
	}
	return key, err
}

// delegate leaves out the power to make more keys unless it is asked for.
func delegate(who caller.Caller, wanted []string) ([]string, error) {
	if wanted == nil {
		wanted = slices.DeleteFunc(slices.Clone(who.Scopes), func(scope string) bool { return scope == caller.AgentKeys })
	}
	if len(wanted) == 0 {
		return nil, fault.Invalid("scopes", "a key needs at least one scope")
	}
	scopes, err := caller.CheckScopes("scopes", wanted)
	if err != nil {
		return nil, err
	}
	return scopes, who.Require(scopes...)
}

// RevokeAPIKey ends one of the caller's keys.
func (a *Authority) RevokeAPIKey(ctx context.Context, id uuid.UUID) error {
	me, err := caller.Agent(ctx)
	if err != nil {
		return err
	}
	return a.DB.Tx(ctx, func(ctx context.Context) error {
		deleted, err := a.DB.Ent(ctx).APIKey.Delete().Where(apikey.ID(id), apikey.AgentID(me)).Exec(ctx)
		if err != nil {
			return err
		}
		if deleted == 0 {
			return fault.NotFound("API key").At("id")
		}
		return audit.Write(ctx, a.DB, audit.Record{Action: audit.APIKeyRevoked, Owner: me})
	})
}

// APIKey returns one of the caller's keys, or nil.
func (a *Authority) APIKey(ctx context.Context, id uuid.UUID) (*ent.APIKey, error) {
	return store.Optional(a.DB.Ent(ctx).APIKey.Query().Where(apikey.ID(id), apikey.AgentID(caller.From(ctx).AgentID)).Only(ctx))
}

// APIKeys returns a page of the caller's keys.
func (a *Authority) APIKeys(ctx context.Context, request page.Request) (*page.Page[*ent.APIKey], error) {
	return page.List[*ent.APIKey]{
		DB: a.DB, Table: apikey.Table, Where: apikey.AgentID(caller.From(ctx).AgentID),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.APIKey, error) {
			return a.DB.Ent(ctx).APIKey.Query().Where(p).All(ctx)
		},
		Key: func(k *ent.APIKey) page.Key { return page.Key{CreatedAt: k.CreatedAt, ID: k.ID} },
	}.Page(ctx, request)
}
