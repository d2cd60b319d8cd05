package privacy

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	agents "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/consent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Status is whether a consent is in force.
type Status string

// The states of a consent.
const (
	Active  Status = "ACTIVE"
	Expired Status = "EXPIRED"
	Revoked Status = "REVOKED"
)

// Status reads a consent's state off the clock.
func (s *Steward) Status(c *ent.Consent) Status {
	switch {
	case c.RevokedAt != nil:
		return Revoked
	case c.ExpiresAt != nil && !c.ExpiresAt.After(s.DB.Now()):
		return Expired
	}
	return Active
}

// ConsentFilter narrows a list of consents.
type ConsentFilter struct {
	Grantor, Grantee, Scope *string
	IncludeInactive         bool
}

// concerned selects the consents that an agent may see. A grantee is not told of
// one, since that would tell it of the entries.
func (me *speaker) concerned() predicate.Consent {
	return consent.Or(consent.Grantor(me.entity), consent.Delegate(me.entity), consent.HolderID(me.ID), consent.RecorderID(me.ID),
		consent.And(consent.Grantee(me.entity), consent.Delegation(true)))
}

// Consents returns a page of the consents that concern the caller.
func (s *Steward) Consents(ctx context.Context, filter ConsentFilter, request page.Request) (*page.Page[*ent.Consent], error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	where := []predicate.Consent{me.concerned()}
	if !filter.IncludeInactive {
		where = append(where, s.live())
	}
	for _, by := range []struct {
		field string
		value *string
		is    func(string) predicate.Consent
	}{{"grantor", filter.Grantor, consent.Grantor}, {"grantee", filter.Grantee, consent.Grantee}, {"scope", filter.Scope, consent.Scope}} {
		if by.value == nil {
			continue
		}
		value, err := me.parseScope(ctx, "filter."+by.field, *by.value)
		if err != nil {
			return nil, err
		}
		where = append(where, by.is(value))
	}
	found, err := page.List[*ent.Consent]{
		DB: s.DB, Table: consent.Table, Where: consent.And(where...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Consent, error) {
			return s.DB.Ent(ctx).Consent.Query().Where(p).All(ctx)
		},
		Key: func(c *ent.Consent) page.Key { return page.Key{CreatedAt: c.CreatedAt, ID: c.ID} },
	}.Page(ctx, request)
	if err != nil {
		return nil, err
	}
	return page.Convert(found, me.showConsent), nil
}

// parseScope reads an entry's ID or any entity.
func (me *speaker) parseScope(ctx context.Context, field, text string) (string, error) {
	if id, err := uuid.Parse(text); err == nil {
		return id.String(), nil
	}
	return me.parse(ctx, field, text, subject|grantee)
}

// Revoke ends a consent, any other that says the same, and what a delegate gave
// under them. That is for its grantor, or for whoever spoke in the grantor's name.
func (s *Steward) Revoke(ctx context.Context, id uuid.UUID, reason *string) (*ent.Consent, error) {
	me, err := s.me(ctx)
	if err == nil && reason != nil {
		err = limit.Text("reason", *reason, reasonLength)
	}
	if err != nil {
		return nil, err
	}
	return me.recorded(ctx, func(ctx context.Context) (*ent.Consent, error) {
		c, err := s.DB.Ent(ctx).Consent.Query().Where(consent.ID(id), me.concerned()).Only(ctx)
		switch {
		case ent.IsNotFound(err):
			return nil, fault.NotFound("consent").At("id")
		case err != nil:
			return nil, err
		case c.Grantor != me.entity && (c.Delegate == nil || *c.Delegate != me.entity) && (c.Basis != consent.BasisAttested || *c.HolderID != me.ID):
			return nil, fault.Forbidden("only its grantor may revoke a consent; narrow your entries' grants instead")
		case c.RevokedAt != nil:
			return c, nil
		}
		if err := s.revokeAll(ctx, twins(c), reason); err != nil {
			return nil, err
		}
		return s.DB.Ent(ctx).Consent.Get(ctx, id)
	})
}

// RevokeSince ends the consents given in an agent's name since its key was stolen.
func (s *Steward) RevokeSince(ctx context.Context, agent uuid.UUID, since time.Time) error {
	a, err := s.DB.Ent(ctx).Agent.Get(ctx, agent)
	if err != nil {
		return err
	}
	inItsName := consent.Or(consent.Grantor(entityOf(a)), consent.And(consent.RecorderID(agent), consent.HashIsNil()))
	return s.revokeAll(ctx, consent.And(inItsName, consent.CreatedAtGTE(since)), new("key_stolen"))
}

func (s *Steward) revokeAll(ctx context.Context, which predicate.Consent, reason *string) error {
	table := s.DB.Ent(ctx).Consent
	rows, err := table.Query().Where(which, consent.RevokedAtIsNil()).Order(consent.ByID()).ForUpdate().All(ctx)
	if err != nil || len(rows) == 0 {
		return err
	}
	ids := store.Pluck(rows, func(c *ent.Consent) uuid.UUID { return c.ID })
	err = table.Update().Where(store.AnyOf(consent.FieldID, ids)).SetRevokedAt(s.DB.Now()).SetNillableRevocationReason(reason).Exec(ctx)
	if err != nil {
		return err
	}
	for _, c := range rows {
		if err := s.tell(ctx, audit.ConsentRevoked, c); err != nil {
			return err
		}
	}
	return s.revokeAll(ctx, store.AnyOf(consent.FieldParentID, ids), new("delegation_revoked"))
}

// tell writes to the logs of a consent's grantor, holder and recorder.
func (s *Steward) tell(ctx context.Context, action string, c *ent.Consent) error {
	told := []predicate.Agent{agents.ID(c.RecorderID)}
	if c.HolderID != nil {
		told = append(told, agents.ID(*c.HolderID))
	}
	if hasKey(c.Grantor) {
		told = append(told, agents.Did(didOf(c.Grantor)))
	}
	owners, err := s.DB.Ent(ctx).Agent.Query().Where(agents.Or(told...)).All(ctx)
	if err != nil {
		return err
	}
	all := make([]audit.Record, len(owners))
	for i, owner := range owners {
		all[i] = audit.Record{Action: action, Owner: owner.ID, Object: &c.ID, Entity: new(s.as(owner).show(c.Grantee))}
		if id, err := uuid.Parse(c.Scope); err == nil {
			all[i].Entry = &id
		}
	}
	return audit.Write(ctx, s.DB, all...)
}

// recorded runs a change to one consent, and returns that in the speaker's words.
func (me *speaker) recorded(ctx context.Context, change func(context.Context) (*ent.Consent, error)) (*ent.Consent, error) {
	c, err := store.InTx(ctx, me.DB, change)
	if err != nil {
		return nil, err
	}
	return me.showConsent(c), nil
}

func (me *speaker) showConsent(c *ent.Consent) *ent.Consent {
	c.Grantee, c.Scope = me.show(c.Grantee), me.show(c.Scope)
	return c
}
