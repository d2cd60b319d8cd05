package privacy

import (
	"bytes"
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// mostAncestors bounds the terms that a read of one entry must consult.
const mostAncestors = 256

// Draft is the privacy of a new entry.
type Draft struct {
	Source           *string
	Subjects, Grants []string
	// ConsentFrom are those whose consent to the grants the author attests.
	ConsentFrom []string
	DerivedFrom []uuid.UUID
	Generalizes *uuid.UUID
}

// Arrival is an entry that is about to be written to a locked diary.
type Arrival struct {
	ID, Diary uuid.UUID
	Privacy   *Draft
	// Corrects is the entry that it corrects, if any.
	Corrects *ent.Entry
}

// Place returns the compartment for a new entry, or nil if it follows its diary.
func (s *Steward) Place(ctx context.Context, a Arrival) (*uuid.UUID, error) {
	inherits := a.Corrects != nil && a.Corrects.CompartmentID != nil
	if a.Privacy == nil && caller.From(ctx).Context == "" && !inherits {
		return nil, nil
	}
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	var draft Draft
	if a.Privacy != nil {
		draft = *a.Privacy
	}
	t, err := me.readDraft(ctx, draft)
	if err != nil {
		return nil, fault.Under("privacy", err)
	}
	chosen := t.Grants
	if inherits {
		err = me.inherit(ctx, &t, a.Corrects)
	}
	if err == nil {
		err = me.enter(ctx, &t)
	}
	if err != nil || !t.restrict() && len(draft.ConsentFrom) == 0 {
		return nil, err
	}
	return me.settle(ctx, a, t, chosen, draft.ConsentFrom)
}

func (me *speaker) readDraft(ctx context.Context, draft Draft) (t terms, err error) {
	t = terms{AuthorID: me.ID, Author: me.entity}
	if draft.Source != nil {
		source, err := me.parse(ctx, "source", *draft.Source, individual)
		if err != nil {
			return t, err
		}
		t.Source = &source
	}
	if t.Subjects, err = me.parseAll(ctx, "subjects", draft.Subjects, subject, mostListed); err != nil {
		return t, err
	}
	if t.Grants, err = me.parseAll(ctx, "grants", draft.Grants, grantee, mostListed); err != nil {
		return t, err
	}
	return t, me.derive(ctx, &t, draft.DerivedFrom)
}

// derive adds sources, which the caller must be able to read.
func (me *speaker) derive(ctx context.Context, t *terms, ids []uuid.UUID) error {
	if len(ids) == 0 {
		return nil
	}
	if len(ids) > mostListed {
		return fault.TooMuch("derivedFrom", "derivedFrom has %d entries, and the limit is %d", len(ids), mostListed)
	}
	if err := caller.From(ctx).Require(caller.DiaryRead); err != nil {
		return err
	}
	readable, err := me.Gate.EntriesByID(ctx, ids)
	if err != nil {
		return err
	}
	sources, err := me.DB.Ent(ctx).Entry.Query().Where(readable).WithCompartment().All(ctx)
	if err != nil {
		return err
	}
	if len(sources) < len(distinct(ids)) {
		return fault.NotFound("entry to derive from").At("derivedFrom")
	}
	t.Sources, t.Ancestors = distinct(t.Sources, ids), distinct(t.Ancestors, ids)
	for _, source := range sources {
		if c := source.Edges.Compartment; c != nil {
			t.Ancestors = distinct(t.Ancestors, c.Ancestors)
		}
	}
	if len(t.Ancestors) > mostAncestors {
		return fault.TooMuch("derivedFrom", "these go back to %d entries, and the limit is %d; generalise instead", len(t.Ancestors), mostAncestors)
	}
	return nil
}

func distinct(lists ...[]uuid.UUID) []uuid.UUID {
	all := slices.Concat(lists...)
	slices.SortFunc(all, func(a, b uuid.UUID) int { return bytes.Compare(a[:], b[:]) })
	return slices.Compact(all)
}

// inherit binds a correction by the entry that it corrects. Unless it names grants,
// it reaches whoever that does.
func (me *speaker) inherit(ctx context.Context, t *terms, corrected *ent.Entry) error {
	if t.Grants == nil && t.Source == nil && len(t.Subjects) == 0 {
		t.Grants = []string{Anyone}
	}
	return me.derive(ctx, t, []uuid.UUID{corrected.ID})
}

// enter grants an entry to the context that it is written in, unless it names grants.
func (me *speaker) enter(ctx context.Context, t *terms) error {
	name := caller.From(ctx).Context
	if name == "" {
		return nil
	}
	present, err := me.present(ctx)
	switch {
	case err != nil:
		return err
	case present == nil && t.Grants == nil:
		return fault.New(fault.CodeNotFound, "you are in no context named %.80q, so the entry can't be granted to it; "+
			"make the context, leave it, or name the entry's grants", name).Because("CONTEXT_UNKNOWN")
	case present == nil:
		return nil
	case t.Grants == nil:
		t.Grants = []string{present.Entity}
	}
	t.Context = &present.Entity
	return nil
}

// settle checks the grants that the author chose. One that comes from the context
// is not checked, and takes effect as consent arrives.
func (me *speaker) settle(ctx context.Context, a Arrival, t terms, chosen, consentFrom []string) (*uuid.UUID, error) {
	if len(consentFrom) > 0 {
		t.Only = &a.ID
	}
	c, err := me.file(ctx, a.Diary, t)
	if err != nil {
		return nil, err
	}
	if err := me.attestFor(ctx, a.ID, consentFrom, t.Grants); err != nil {
		return nil, fault.Under("privacy", err)
	}
	if err := me.checkGrants(ctx, "privacy.grants", c, chosen); err != nil {
		return nil, err
	}
	about := audit.Record{Owner: me.ID, Diary: &a.Diary, Entry: &a.ID}
	return &c.ID, audit.Write(ctx, me.DB, records(about, audit.AccessGranted, me.showAll(t.Grants))...)
}

// Present returns the context that the caller is in, or nil if it is in none or
// in one that is unknown.
func (s *Steward) Present(ctx context.Context) (*ent.Circle, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	return me.present(ctx)
}

func (me *speaker) present(ctx context.Context) (*ent.Circle, error) {
	entity, err := me.parse(ctx, "context", caller.From(ctx).Context, circle)
	if err != nil {
		return nil, nil //nolint:nilerr // A name that can't be a context's is unknown like any other.
	}
	return me.circle(ctx, entity)
}
