package privacy

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	agents "github.com/exuvia-dev/exuvia/ent/agent"
	circles "github.com/exuvia-dev/exuvia/ent/circle"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// Listener is one entity's access to one entry.
type Listener struct {
	Entity string
	// Hears says that the entry can come up in a context where the entity is present.
	Hears bool
	// Reads says that it can fetch the entry itself. It is nil where that turns on
	// a share that the caller may not see.
	Reads          *bool
	Reason         string
	Explanation    string
	MissingConsent []string
}

// inquiry is the question of who can see one entry.
type inquiry struct {
	*speaker
	entry *ent.Entry
	terms terms
	// via holds the candidates, with the grant that reaches each, if any.
	via map[string]string
	// members may read the diary, as far as the caller can know.
	members map[string]bool
	// open says that one who has not signed in can read the entry.
	open bool
	// exclusions says that some agent is excluded, so a reader may get less than a listener.
	exclusions bool
}

// Audience says who can see an entry and why. It asks about one entity, or else
// about all that the entry's terms and its diary name, and about strangers.
func (s *Steward) Audience(ctx context.Context, id uuid.UUID, entity *string) ([]*Listener, error) {
	q, err := s.inquire(ctx, id)
	if err != nil {
		return nil, err
	}
	asked := union(slices.Collect(maps.Keys(q.via)), slices.Collect(maps.Keys(q.members)))
	if entity != nil {
		parsed, err := q.parse(ctx, "entity", *entity, individual|anyone)
		if err != nil {
			return nil, err
		}
		asked = []string{parsed}
	}
	return q.answer(ctx, asked)
}

func (s *Steward) inquire(ctx context.Context, id uuid.UUID) (*inquiry, error) {
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	readable, err := s.Gate.EntriesByID(ctx, []uuid.UUID{id})
	if err != nil {
		return nil, err
	}
	e, err := s.DB.Ent(ctx).Entry.Query().Where(readable).Select(entry.FieldAuthorID, entry.FieldDiaryID, entry.FieldCompartmentID).
		WithCompartment().WithAuthor().WithDiary(func(d *ent.DiaryQuery) { d.WithOwner() }).Only(ctx)
	switch {
	case ent.IsNotFound(err):
		return nil, fault.NotFound("entry").At("entryId")
	case err != nil:
		return nil, err
	case e.AuthorID != me.ID && (e.CompartmentID != nil || e.Edges.Diary.OwnerID != me.ID):
		return nil, fault.Forbidden("only its author may audit an entry, or its diary's owner if it is not restricted")
	}
	q := &inquiry{speaker: me, entry: e, terms: s.as(e.Edges.Author).termsOf(e)}
	if q.exclusions, err = s.DB.Ent(ctx).Agent.Query().Where(agents.Excluded(true)).Exist(ctx); err != nil {
		return nil, err
	}
	return q, q.gather(ctx)
}

func (q *inquiry) gather(ctx context.Context) error {
	d := q.entry.Edges.Diary
	q.members = map[string]bool{q.entity: true, entityOf(d.Edges.Owner): true}
	if d.OwnerID == q.ID {
		invitees, err := q.DB.Ent(ctx).Share.Query().Where(share.DiaryID(d.ID), access.InForce).QueryInvitee().All(ctx)
		if err != nil {
			return err
		}
		for _, invitee := range invitees {
			q.members[entityOf(invitee)] = true
		}
	}
	q.via = map[string]string{Anyone: "", q.terms.Author: ""}
	if q.terms.Source != nil {
		q.via[*q.terms.Source] = ""
	}
	// The members of a circle that the caller has left are no longer its to see.
	granted, err := q.DB.Ent(ctx).Circle.Query().Where(circles.EntityIn(q.terms.Grants...), listHas(circles.FieldMembers, q.entity)).All(ctx)
	for _, c := range granted {
		for _, member := range c.Members {
			q.via[member] = q.show(c.Entity)
		}
	}
	for _, grant := range q.terms.Grants {
		if kindOf(grant) != circle {
			q.via[grant] = grant
		}
	}
	return err
}

func (q *inquiry) answer(ctx context.Context, asked []string) ([]*Listener, error) {
	all, err := q.obstaclesTo(ctx, union(asked, []string{Anyone}), nil)
	if err != nil {
		return nil, err
	}
	q.open = q.entry.Edges.Diary.Visibility == diary.VisibilityPublic && !slices.ContainsFunc(all, func(o obstacle) bool { return o.listener == Anyone })
	listeners := make([]*Listener, len(asked))
	for i, entity := range asked {
		found := slices.DeleteFunc(slices.Clone(all), func(o obstacle) bool { return o.listener != entity })
		l := &Listener{Entity: entity, Hears: len(found) == 0}
		if l.Reads, err = q.reads(ctx, entity, found); err != nil {
			return nil, err
		}
		q.explain(l, found)
		listeners[i] = l
	}
	return listeners, nil
}

func (q *inquiry) obstaclesTo(ctx context.Context, listeners []string, reader *uuid.UUID) (all []obstacle, err error) {
	if q.entry.CompartmentID != nil {
		return q.obstacles(ctx, *q.entry.CompartmentID, listeners, reader)
	}
	if reader == nil && q.entry.Edges.Diary.Visibility != diary.VisibilityPublic {
		for _, listener := range listeners {
			all = append(all, obstacle{listener: listener, kind: followsDiary})
		}
	}
	return all, nil
}

// reads puts the diary's ceiling over what a listener may hear. A reader may get
// more than a listener where a source follows a diary that it has a share of.
func (q *inquiry) reads(ctx context.Context, entity string, found []obstacle) (*bool, error) {
	d := q.entry.Edges.Diary
	inReach := q.members[entity] || d.Visibility == diary.VisibilityPublic
	switch {
	case slices.ContainsFunc(found, func(o obstacle) bool { return o.kind != followsDiary }):
		return new(false), nil
	case !hasKey(entity):
		return &q.open, nil
	case !inReach && d.OwnerID != q.ID:
		return nil, nil
	case !inReach || len(found) == 0 && (q.open || !q.exclusions) || q.entry.CompartmentID == nil:
		return &inReach, nil
	}
	reader, err := q.DB.Ent(ctx).Agent.Query().Where(agents.Did(didOf(entity))).OnlyID(ctx)
	if err != nil {
		return new(false), ent.MaskNotFound(err)
	}
	found, err = q.obstaclesTo(ctx, []string{entity}, &reader)
	return new(len(found) == 0), err
}

func (q *inquiry) explain(l *Listener, found []obstacle) {
	for _, o := range found {
		if o.kind == consentMissing && !o.inherited {
			l.MissingConsent = append(l.MissingConsent, *o.party)
		}
	}
	l.Reason, l.Explanation = q.reason(l, found)
	if l.Hears && hasKey(l.Entity) && l.Reads != nil && !*l.Reads {
		l.Explanation += "; it has no share of the diary, so it can only be told"
	}
}

func (q *inquiry) reason(l *Listener, found []obstacle) (reason, explanation string) {
	reads := l.Reads != nil && *l.Reads
	switch {
	case l.Entity == q.terms.Author:
		return "AUTHOR", "it wrote the entry"
	case q.terms.Hidden:
		return hidden, "a moderator has hidden the entry from all but its author"
	case len(found) > 0 && found[0].inherited && !reads:
		return sourceLimit, "it may not see an entry that this one is derived from"
	case len(found) > 0 && found[0].kind == notGranted:
		return notGranted, "no grant reaches it"
	case len(l.MissingConsent) > 0:
		return consentMissing, "consent is missing from " + strings.Join(l.MissingConsent, " and ")
	case q.terms.Source != nil && l.Entity == *q.terms.Source:
		return "SOURCE", "it may hear what it told"
	case q.terms.Grants != nil:
		return "GRANTED", fmt.Sprintf("the entry is granted to %s, with all the consent that it needs", cmp.Or(q.via[l.Entity], Anyone))
	case q.entry.Edges.Diary.Visibility == diary.VisibilityPublic:
		return "PUBLIC_DIARY", "the entry follows its diary, which is public"
	case reads:
		return "DIARY_MEMBER", "the entry follows its diary, which it owns or has a share of"
	}
	return "NOT_IN_DIARY", "the entry follows its diary, which is not public and not known to be shared with it"
}
