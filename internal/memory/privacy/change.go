package privacy

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Terms are an entry's privacy, as one reader is shown it.
type Terms struct {
	Source   *string
	Subjects []string
	// Grants and Context are for the author alone.
	Grants  []string
	Context *string
	// Hidden says that a moderator keeps the entry from all but its author, and Blank
	// that the author has set no terms of its own.
	Hidden, Blank bool
}

func (me *speaker) shown(c *ent.Compartment) *Terms {
	t := &Terms{Source: c.Source, Subjects: c.Subjects, Hidden: c.Hidden, Blank: c.Hidden && !termsAt(c).restrict()}
	if me != nil && me.ID == c.AuthorID {
		if t.Grants = me.showAll(c.Grants); c.Context != nil {
			t.Context = new(me.show(*c.Context))
		}
	}
	return t
}

// Terms returns the terms of compartments whose entries the caller was given.
func (s *Steward) Terms(ctx context.Context, ids []uuid.UUID) (map[uuid.UUID]*Terms, error) {
	rows, err := s.DB.Ent(ctx).Compartment.Query().Where(store.AnyOf(compartment.FieldID, ids)).All(ctx)
	var me *speaker
	if err == nil && caller.From(ctx).IsAgent() {
		me, err = s.me(ctx)
	}
	all := make(map[uuid.UUID]*Terms, len(rows))
	for _, c := range rows {
		all[c.ID] = me.shown(c)
	}
	return all, err
}

// Change describes new privacy for an entry. A source and subjects can only be
// added, since taking one away would take its veto.
type Change struct {
	ID            uuid.UUID
	Source        *string
	Subjects      []string
	Grant, Revoke []string
	RevokeAll     bool
	ConsentFrom   []string
}

// Update changes the privacy of one of the caller's entries. It can narrow even
// where it may no longer write.
func (s *Steward) Update(ctx context.Context, change Change) (*Terms, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	if change, err = me.readChange(ctx, change); err != nil {
		return nil, err
	}
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*Terms, error) {
		e, err := me.lockOwn(ctx, change.ID)
		if err != nil {
			return nil, err
		}
		before := me.termsOf(e)
		after, err := change.apply(before)
		if err != nil {
			return nil, err
		}
		c, err := s.move(ctx, e, after)
		if err != nil {
			return nil, err
		}
		if err := me.mayRescope(ctx, c, before, after); err != nil {
			return nil, err
		}
		if err := me.widen(ctx, e, c, change); err != nil {
			return nil, err
		}
		return me.shown(c), me.recordChange(ctx, e, before, after)
	})
}

func (me *speaker) readChange(ctx context.Context, change Change) (Change, error) {
	t, err := me.readDraft(ctx, Draft{Source: change.Source, Subjects: change.Subjects})
	change.Source, change.Subjects = t.Source, t.Subjects
	if err == nil {
		change.Grant, err = me.parseAll(ctx, "grant", change.Grant, grantee, mostListed)
	}
	if err == nil {
		change.Revoke, err = me.parseAll(ctx, "revoke", change.Revoke, grantee, mostListed)
	}
	return change, err
}

func (me *speaker) lockOwn(ctx context.Context, id uuid.UUID) (*ent.Entry, error) {
	e, err := me.lockEntry(ctx, id)
	if err != nil || e != nil && e.AuthorID == me.ID {
		return e, err
	}
	if readable, err := me.Gate.Reads(ctx, id); err != nil {
		return nil, err
	} else if readable {
		return nil, fault.Forbidden("only its author may change an entry's privacy")
	}
	return nil, fault.NotFound("entry").At("id")
}

func (c Change) apply(t terms) (terms, error) {
	switch {
	case c.Source != nil && t.Source != nil && *c.Source != *t.Source:
		return t, fault.Conflict("the entry's source is %s, and can't be replaced", *t.Source).At("source")
	case len(c.Revoke) > 0 && t.Grants == nil && !c.RevokeAll:
		return t, fault.Conflict("the entry has no grants to revoke; grant it to those who may keep it, or revoke all").At("revoke")
	case c.Source != nil:
		t.Source = c.Source
	}
	if c.RevokeAll {
		t.Grants = union()
	}
	if t.Subjects = union(t.Subjects, c.Subjects); len(c.Grant)+len(c.Revoke) > 0 {
		t.Grants = without(union(t.Grants, c.Grant), c.Revoke)
	}
	if len(c.ConsentFrom) > 0 {
		t.Only = &c.ID
	}
	if len(t.Grants) > mostListed || len(t.Subjects) > mostListed {
		return t, fault.TooMuch("grant", "an entry has at most %d grants and as many subjects; use a group", mostListed)
	}
	if !t.restrict() {
		return t, fault.Invalid("grant", "name a grant, a subject or a source, or revoke all")
	}
	return t, nil
}

// mayRescope clears new subjects. Each is a scope too, so it can bring an entry that
// waits for a party's consent under one that was given for that subject.
func (me *speaker) mayRescope(ctx context.Context, c *ent.Compartment, before, after terms) error {
	if len(after.Subjects) == len(before.Subjects) || len(after.Grants) == 0 || len(before.parties()) == 0 {
		return nil
	}
	return me.mayOpen(ctx, compartment.ID(c.ID))
}

// widen clears the part of a change that lets someone hear more. A new source
// does, as it may hear what it told.
func (me *speaker) widen(ctx context.Context, e *ent.Entry, c *ent.Compartment, change Change) error {
	granted := without(change.Grant, change.Revoke)
	if len(granted)+len(change.ConsentFrom) == 0 && change.Source == nil {
		return nil
	}
	if err := me.mayOpen(ctx, compartment.ID(c.ID)); err != nil {
		return err
	}
	if _, err := me.Gate.Require(ctx, access.Write, e.DiaryID); err != nil {
		return err
	}
	attested := granted
	if len(attested) == 0 {
		attested = c.Grants
	}
	if err := me.attestFor(ctx, e.ID, change.ConsentFrom, attested); err != nil {
		return err
	}
	return me.checkGrants(ctx, "grant", c, granted)
}

func (me *speaker) recordChange(ctx context.Context, e *ent.Entry, before, after terms) error {
	about := audit.Record{Action: audit.PrivacyChanged, Owner: me.ID, Diary: &e.DiaryID, Entry: &e.ID}
	return audit.Write(ctx, me.DB, slices.Concat(
		[]audit.Record{about},
		records(about, audit.AccessGranted, me.showAll(without(after.Grants, before.Grants))),
		records(about, audit.AccessRevoked, me.showAll(without(before.Grants, after.Grants))))...)
}
