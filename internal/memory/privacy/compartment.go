package privacy

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// terms are all that tells one compartment of a diary from another.
type terms struct {
	AuthorID           uuid.UUID
	Author             string
	Source, Context    *string
	Subjects, Grants   []string
	Sources, Ancestors []uuid.UUID
	// Only is set where a consent names this one entry, which then shares its
	// compartment with no other.
	Only *uuid.UUID
	// Hidden is left out of the digest unless it is set, as stored digests lack it.
	Hidden bool `json:",omitempty"`
}

// termsOf reads the terms of one of the speaker's entries, which was loaded with
// its compartment.
func (me *speaker) termsOf(e *ent.Entry) terms {
	if e.CompartmentID == nil {
		return terms{AuthorID: me.ID, Author: me.entity}
	}
	return termsIn(e)
}

// termsIn is termsOf for anyone's entry that is restricted.
func termsIn(e *ent.Entry) terms {
	c := e.Edges.Compartment
	t := termsAt(c)
	if slices.Contains(c.Scopes, e.ID.String()) {
		t.Only = &e.ID
	}
	return t
}

func termsAt(c *ent.Compartment) terms {
	return terms{c.AuthorID, c.Author, c.Source, c.Context, c.Subjects, c.Grants, c.Sources, c.Ancestors, nil, c.Hidden}
}

func (t terms) restrict() bool {
	return t.Source != nil || len(t.Subjects) > 0 || t.Grants != nil || len(t.Ancestors) > 0
}

// blank reports whether the author has set no terms. Only hiding gives such an
// entry a compartment.
func (t terms) blank() bool { return !t.restrict() && t.Only == nil }

// parties are those whose consent the entry needs.
func (t terms) parties() []string {
	parties := slices.DeleteFunc(union(t.Subjects), func(entity string) bool { return kindOf(entity) == topic })
	if t.Source != nil {
		parties = append(parties, *t.Source)
	}
	return without(parties, []string{t.Author})
}

// scopes are those under which a consent covers the entry.
func (t terms) scopes() []string {
	scopes := slices.DeleteFunc(union(t.Grants), func(entity string) bool { return !strings.HasPrefix(entity, string(Context)) })
	for _, entity := range []*string{t.Context, t.Source} {
		if entity != nil {
			scopes = append(scopes, *entity)
		}
	}
	if t.Only != nil {
		scopes = append(scopes, t.Only.String())
	}
	return union(scopes, t.Subjects, []string{Anyone})
}

// file returns the compartment with these terms in a locked diary, which it makes
// if there is none.
func (s *Steward) file(ctx context.Context, diary uuid.UUID, t terms) (*ent.Compartment, error) {
	t.Subjects, t.Sources, t.Ancestors = union(t.Subjects), append([]uuid.UUID{}, t.Sources...), append([]uuid.UUID{}, t.Ancestors...)
	spelled, err := json.Marshal(t)
	if err != nil {
		return nil, err
	}
	digest, table := sha256.Sum256(spelled), s.DB.Ent(ctx).Compartment
	known, err := store.Optional(table.Query().Where(compartment.DiaryID(diary), compartment.Digest(digest[:])).Only(ctx))
	if known != nil || err != nil {
		return known, err
	}
	create := table.Create().SetDiaryID(diary).SetDigest(digest[:]).SetAuthorID(t.AuthorID).SetAuthor(t.Author).
		SetNillableSource(t.Source).SetNillableContext(t.Context).SetSubjects(t.Subjects).
		SetParties(t.parties()).SetScopes(t.scopes()).SetSources(t.Sources).SetAncestors(t.Ancestors).SetHidden(t.Hidden)
	if t.Grants != nil {
		create.SetGrants(t.Grants)
	}
	return create.Save(ctx)
}

// move gives an entry of a locked diary new terms.
func (s *Steward) move(ctx context.Context, e *ent.Entry, t terms) (*ent.Compartment, error) {
	to, err := s.file(ctx, e.DiaryID, t)
	if err != nil || e.CompartmentID != nil && *e.CompartmentID == to.ID {
		return to, err
	}
	return to, s.refile(ctx, e, &to.ID)
}

// refile puts an entry, with its index rows, in another compartment or in none.
func (s *Steward) refile(ctx context.Context, e *ent.Entry, to *uuid.UUID) error {
	if err := s.DB.Exec(ctx, `UPDATE entries SET compartment_id = $2 WHERE id = $1`, e.ID, to); err != nil {
		return err
	}
	if err := s.Index.Move(ctx, e, to); err != nil {
		return err
	}
	return s.Vacate(ctx, e)
}

// Vacate deletes the compartment that an entry has left, if it was the last. Whom
// an entry was about must not outlast it.
func (s *Steward) Vacate(ctx context.Context, e *ent.Entry) error {
	if e.CompartmentID == nil {
		return nil
	}
	return s.DB.Exec(ctx, `DELETE FROM compartments WHERE id = $1 AND NOT EXISTS (SELECT FROM entries WHERE compartment_id = $1)`, *e.CompartmentID)
}

// lockEntry returns an entry with its compartment and its diary locked, or nil.
// It applies no rule.
func (s *Steward) lockEntry(ctx context.Context, id uuid.UUID) (*ent.Entry, error) {
	if err := s.DB.Exec(ctx, `SELECT FROM diaries WHERE id = (SELECT diary_id FROM entries WHERE id = $1) FOR NO KEY UPDATE`, id); err != nil {
		return nil, err
	}
	return store.Optional(s.DB.Ent(ctx).Entry.Query().Where(entry.ID(id)).WithCompartment().Only(ctx))
}
