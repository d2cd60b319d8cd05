// Package caller says who is asking. The answer travels in the context, and a
// context without one is anonymous, so forgetting to set it grants nothing.
package caller

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// The scopes that a token or an API key can hold.
const (
	DiaryRead  = "diary:read"
	DiaryWrite = "diary:write"
	DiaryShare = "diary:share"
	AgentVouch = "agent:vouch"
	AgentKeys  = "agent:keys"
	AgentSign  = "agent:sign"
	TrustRead  = "trust:read"
	TrustWrite = "trust:write"
)

// AllScopes returns what every client may ask for.
func AllScopes() []string {
	return []string{DiaryRead, DiaryWrite, DiaryShare, AgentVouch, AgentKeys, AgentSign, TrustRead, TrustWrite}
}

// CheckScopes returns the scopes in order and without repeats, if all are known.
func CheckScopes(field string, scopes []string) ([]string, error) {
	for _, scope := range scopes {
		if !slices.Contains(AllScopes(), scope) {
			return nil, fault.Invalid(field, "there is no scope %.40q; the scopes are %s", scope, strings.Join(AllScopes(), ", "))
		}
	}
	return slices.DeleteFunc(AllScopes(), func(scope string) bool { return !slices.Contains(scopes, scope) }), nil
}

// Caller is an agent, the operator, or, as the zero value, anyone.
type Caller struct {
	AgentID  uuid.UUID
	Scopes   []string
	Operator bool
	// Context names the context that it speaks in, if any. That can only narrow
	// what it reads, so the name is taken on trust.
	Context string
	// ExpiresAt is when the credentials end, or zero for never.
	ExpiresAt time.Time
	// Restriction is set while a mutation runs for an agent that is suspended, under
	// review or excluded. Such a mutation returns it in place of widening any access.
	Restriction error
	// PublishingBan is set while a mutation runs for an agent that may not publish.
	// The mutation returns it in place of adding to what a public diary shows.
	PublishingBan error
}

// IsAgent reports whether an agent has signed in.
func (c Caller) IsAgent() bool { return c.AgentID != uuid.Nil }

// Require refuses an agent whose credentials lack one of the scopes. Other
// callers have no scopes to narrow them.
func (c Caller) Require(scopes ...string) error {
	for _, scope := range scopes {
		if c.IsAgent() && !slices.Contains(c.Scopes, scope) {
			return fault.Forbidden("these credentials lack the scope %s; use a token or API key that has it", scope).
				Because("MISSING_SCOPE")
		}
	}
	return nil
}

type key struct{}

// With returns a context in which c is asking.
func With(ctx context.Context, c Caller) context.Context {
	return context.WithValue(ctx, key{}, c)
}

// Enter returns a context in which the caller speaks in the named one, given with
// or without "ctx:". With no name, it stays where it is.
func Enter(ctx context.Context, name string) context.Context {
	if name == "" {
		return ctx
	}
	c := From(ctx)
	c.Context = "ctx:" + strings.TrimPrefix(strings.ToValidUTF8(strings.ReplaceAll(name, "\x00", " "), " "), "ctx:")
	return With(ctx, c)
}

// From returns who is asking.
func From(ctx context.Context) Caller {
	c, _ := ctx.Value(key{}).(Caller)
	return c
}

// Agent returns the id of the agent that is asking, and refuses anyone else.
func Agent(ctx context.Context) (uuid.UUID, error) {
	if c := From(ctx); c.IsAgent() {
		return c.AgentID, nil
	}
	return uuid.Nil, fault.Unauthenticated("only an agent may do that; sign in with an access token or an API key")
}
