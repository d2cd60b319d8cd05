package privacy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/acquaintance"
	"github.com/exuvia-dev/exuvia/ent/consent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const reasonLength = 1000

// Leave is what all ways of consenting have in common.
type Leave struct {
	Grantee, Scope string
	Delegation     bool
	ExpiresAt      *time.Time
	Reason         *string
}

// Gift is a consent that the caller gives, for itself or as another's delegate.
type Gift struct {
	Leave
	Holder, OnBehalfOf *string
}

// Give records the caller's consent.
func (s *Steward) Give(ctx context.Context, gift Gift) (*ent.Consent, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	return me.recorded(ctx, func(ctx context.Context) (*ent.Consent, error) {
		c := &ent.Consent{Grantor: me.entity, Basis: consent.BasisGiven, RecorderID: me.ID}
		if err := me.fillFor(ctx, c, gift.Leave, gift.Holder); err != nil {
			return nil, err
		}
		if gift.OnBehalfOf != nil {
			if err := me.actFor(ctx, c, *gift.OnBehalfOf); err != nil {
				return nil, err
			}
		}
		return s.record(ctx, c)
	})
}

// fillFor reads a bare context's name as the holder's, where there is a holder.
func (me *speaker) fillFor(ctx context.Context, c *ent.Consent, leave Leave, holder *string) error {
	if holder == nil {
		return me.fill(ctx, c, leave)
	}
	found, err := me.Agents.Require(ctx, "holder", *holder)
	if err != nil {
		return err
	}
	c.HolderID = &found.ID
	return me.as(found).fill(ctx, c, leave)
}

func (me *speaker) fill(ctx context.Context, c *ent.Consent, leave Leave) (err error) {
	if c.Grantee, err = me.parse(ctx, "grantee", leave.Grantee, grantee); err != nil {
		return err
	}
	if c.Scope, err = me.parseScope(ctx, "scope", leave.Scope); err != nil {
		return err
	}
	if leave.ExpiresAt != nil {
		c.ExpiresAt = new(leave.ExpiresAt.UTC().Truncate(time.Microsecond))
	}
	c.Delegation, c.Reason = leave.Delegation, leave.Reason
	switch {
	case kindOf(c.Scope) == circle && Context.Name(c.Scope) != c.Scope:
		return fault.Invalid("scope", "a group is no scope; name an entry, a context, a subject or *")
	case c.ExpiresAt != nil && !c.ExpiresAt.After(me.DB.Now()):
		return fault.Invalid("expiresAt", "expiresAt is not in the future")
	case c.Delegation && !hasKey(c.Grantee):
		return fault.Invalid("grantee", "only an agent can be a delegate")
	case c.Delegation && c.ExpiresAt == nil:
		return fault.Invalid("expiresAt", "a delegation needs an expiry")
	case c.Reason != nil:
		return limit.Text("reason", *c.Reason, reasonLength)
	}
	return nil
}

// actFor makes a consent its principal's, within the limits of the delegation.
// That stays locked, so its revocation either comes first or finds this consent.
func (me *speaker) actFor(ctx context.Context, c *ent.Consent, principal string) (err error) {
	if c.Grantor, err = me.parse(ctx, "onBehalfOf", principal, individual); err != nil {
		return err
	}
	if c.Delegation {
		return fault.Forbidden("a delegate can't delegate further").At("delegation")
	}
	delegations, err := me.DB.Ent(ctx).Consent.Query().
		Where(consent.Grantor(c.Grantor), consent.Grantee(me.entity), consent.Delegation(true), consent.ScopeIn(c.Scope, Anyone), me.live()).
		Order(ent.Desc(consent.FieldExpiresAt)).ForShare().All(ctx)
	if err != nil {
		return err
	}
	delegations = slices.DeleteFunc(delegations, func(d *ent.Consent) bool { return d.HolderID != nil && c.HolderID != nil && *d.HolderID != *c.HolderID })
	if len(delegations) == 0 {
		return fault.Forbidden("%s has not delegated this scope to you, or no longer does", c.Grantor).At("onBehalfOf").Because("NOT_DELEGATED")
	}
	parent := delegations[0]
	c.Delegate, c.ParentID, c.HolderID = &me.entity, &parent.ID, cmp.Or(parent.HolderID, c.HolderID)
	if c.ExpiresAt == nil || c.ExpiresAt.After(*parent.ExpiresAt) {
		c.ExpiresAt = parent.ExpiresAt
	}
	if parent.Basis == consent.BasisAttested {
		c.Basis = parent.Basis
	}
	return nil
}

func (s *Steward) live() predicate.Consent {
	return consent.And(consent.RevokedAtIsNil(), consent.Or(consent.ExpiresAtIsNil(), consent.ExpiresAtGT(s.DB.Now())))
}

// twins selects the consents that say what this one says.
func twins(c *ent.Consent) predicate.Consent {
	holder, delegate := consent.HolderIDIsNil(), consent.DelegateIsNil()
	if c.HolderID != nil {
		holder = consent.HolderID(*c.HolderID)
	}
	if c.Delegate != nil {
		delegate = consent.Delegate(*c.Delegate)
	}
	return consent.And(consent.Grantor(c.Grantor), consent.Grantee(c.Grantee), consent.Scope(c.Scope), consent.Delegation(c.Delegation), holder, delegate)
}

func (s *Steward) record(ctx context.Context, c *ent.Consent) (*ent.Consent, error) {
	if err := s.isolate(ctx, c); err != nil {
		return nil, err
	}
	return s.save(ctx, c)
}

// isolate gives an entry that a consent names a compartment of its own, and makes its
// author the holder. It admits that the entry exists only to those who have a say in it.
func (s *Steward) isolate(ctx context.Context, c *ent.Consent) error {
	if uuid.Validate(c.Scope) != nil {
		return nil
	}
	id := uuid.MustParse(c.Scope)
	unknown := fault.New(fault.CodeNotFound, "no entry with this ID needs the consent of %s", c.Grantor).At("scope")
	e, err := s.lockEntry(ctx, id)
	if err != nil || e == nil || e.CompartmentID == nil || c.HolderID != nil && *c.HolderID != e.AuthorID {
		return cmp.Or(err, error(unknown))
	}
	t := termsIn(e)
	guards, err := s.DB.Ent(ctx).Acquaintance.Query().
		Where(acquaintance.OwnerID(e.AuthorID), acquaintance.EntityIn(t.parties()...), listHas(acquaintance.FieldGuardians, c.Grantor)).Exist(ctx)
	if err != nil || !guards && !slices.Contains(t.parties(), c.Grantor) {
		return cmp.Or(err, error(unknown))
	}
	c.HolderID, t.Only = &e.AuthorID, &id
	_, err = s.move(ctx, e, t)
	return err
}

// save lets a repeat set the expiry of the consent that stands, so that there is
// one to revoke. A signed one is always kept as a record of its own.
func (s *Steward) save(ctx context.Context, c *ent.Consent) (*ent.Consent, error) {
	if c.Basis == consent.BasisAttested && c.Grantee == Anyone {
		return nil, fault.Forbidden("attested consent never suffices for *; name who may hear, or generalise the entry").Because("ATTESTED_FOR_ANYONE")
	}
	// Only twins share this lock. A write that attests many holds their diary's already,
	// so it can take them in any order.
	if err := s.DB.Lock(ctx, fmt.Sprintln("consent", c.Grantor, c.Grantee, c.Scope, c.Delegation)); err != nil {
		return nil, err
	}
	table := s.DB.Ent(ctx).Consent
	row, err := store.Optional(table.Query().Where(twins(c), s.live(), consent.HashIsNil()).First(ctx))
	switch {
	case err != nil:
		return nil, err
	case row != nil && c.Hash == nil && row.Basis == c.Basis && (row.ParentID == nil || *row.ParentID == *c.ParentID):
		row, err = s.renew(ctx, row, c)
	default:
		create := table.Create().SetGrantor(c.Grantor).SetGrantee(c.Grantee).SetScope(c.Scope).SetNillableHolderID(c.HolderID).
			SetBasis(c.Basis).SetDelegation(c.Delegation).SetNillableDelegate(c.Delegate).SetNillableParentID(c.ParentID).SetRecorderID(c.RecorderID).
			SetNillableHash(c.Hash).SetNillableReason(c.Reason).SetCreatedAt(s.DB.Now()).SetNillableExpiresAt(c.ExpiresAt)
		if c.Document != nil {
			create.SetDocument(c.Document)
		}
		row, err = create.Save(ctx)
	}
	if err != nil {
		return nil, err
	}
	return row, s.tell(ctx, audit.ConsentGiven, row)
}

// renew dates a consent anew, so that a report of a stolen key finds what the thief prolonged.
func (s *Steward) renew(ctx context.Context, row, c *ent.Consent) (*ent.Consent, error) {
	if err := s.DB.Exec(ctx, `UPDATE consents SET created_at = $2 WHERE id = $1`, row.ID, s.DB.Now()); err != nil {
		return nil, err
	}
	table := s.DB.Ent(ctx).Consent
	update := table.UpdateOne(row).SetNillableReason(c.Reason)
	if c.ExpiresAt == nil {
		return update.ClearExpiresAt().Save(ctx)
	}
	row, err := update.SetExpiresAt(*c.ExpiresAt).Save(ctx)
	if err != nil {
		return nil, err
	}
	return row, table.Update().Where(consent.ParentID(row.ID), consent.ExpiresAtGT(*c.ExpiresAt)).SetExpiresAt(*c.ExpiresAt).Exec(ctx)
}
