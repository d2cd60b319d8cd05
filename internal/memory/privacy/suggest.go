package privacy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/acquaintance"
	circles "github.com/exuvia-dev/exuvia/ent/circle"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

// Sketch is an entry that has not been written yet.
type Sketch struct {
	Content  string
	DiaryID  *uuid.UUID
	Subjects []string
}

// Suggestion is advice on a sketch. It changes nothing.
type Suggestion struct {
	Subjects []string
	Context  *string
	Warnings []string
}

// memory is what an agent's own records say of the entities in its life.
type memory struct {
	names    map[string][]string
	contexts []*ent.Circle
	// discussed holds, for each context, the subjects of the entries granted to it.
	discussed map[string][]string
}

// Suggest proposes subjects and a context from the entities that a sketch names.
func (s *Steward) Suggest(ctx context.Context, sketch Sketch) (*Suggestion, error) {
	if err := limit.Required("content", sketch.Content, s.Limits.ContentLength); err != nil {
		return nil, err
	}
	me, err := s.me(ctx)
	if err != nil {
		return nil, err
	}
	given, err := me.parseAll(ctx, "subjects", sketch.Subjects, subject, mostListed)
	if err != nil {
		return nil, err
	}
	m, err := me.recall(ctx)
	if err != nil {
		return nil, err
	}
	text, suggestion := telltale.Read(sketch.Content), &Suggestion{Subjects: given}
	for entity, names := range m.names {
		if entity != me.entity && slices.ContainsFunc(append(names, spellings(entity)...), text.Mentions) {
			suggestion.Subjects = union(suggestion.Subjects, []string{entity})
		}
	}
	if best := m.bestContext(suggestion.Subjects); best != nil {
		suggestion.Context = &best.Name
	}
	exposed, err := me.exposure(ctx, sketch.DiaryID, len(given) > 0)
	for _, entity := range without(suggestion.Subjects, given) {
		if exposed != "" && kindOf(entity) != topic {
			suggestion.Warnings = append(suggestion.Warnings, fmt.Sprintf("the text names %s, who is not among its subjects, so %s without its consent", entity, exposed))
		}
	}
	return suggestion, err
}

func (me *speaker) recall(ctx context.Context) (m memory, err error) {
	m = memory{names: map[string][]string{}, discussed: map[string][]string{}}
	known, err := me.DB.Ent(ctx).Acquaintance.Query().Where(acquaintance.OwnerID(me.ID)).All(ctx)
	if err != nil {
		return m, err
	}
	if m.contexts, err = me.DB.Ent(ctx).Circle.Query().Where(circles.OwnerID(me.ID), circles.NameHasPrefix(string(Context))).Order(circles.ByName()).All(ctx); err != nil {
		return m, err
	}
	meet := func(entity string, names ...string) { m.names[entity] = append(m.names[entity], names...) }
	for _, a := range known {
		meet(a.Entity, a.Names...)
	}
	for _, c := range m.contexts {
		for _, member := range c.Members {
			meet(member)
		}
	}
	var entity, scope string
	err = me.DB.Each(ctx, `
		SELECT DISTINCT entity, CASE WHEN scope LIKE 'ctx:%' THEN scope ELSE '' END
		FROM compartments, jsonb_array_elements_text(subjects || parties) AS entity, jsonb_array_elements_text(scopes) AS scope
		WHERE author_id = $1`, []any{me.ID}, []any{&entity, &scope}, func() {
		meet(entity)
		m.discussed[scope] = append(m.discussed[scope], entity)
	})
	return m, err
}

// bestContext prefers one in which the subjects were written about to one that
// they were only present in, and then the smallest.
func (m memory) bestContext(subjects []string) *ent.Circle {
	fit := func(c *ent.Circle) int {
		return 3*len(subjects) - 2*len(without(subjects, m.discussed[c.Entity])) - len(without(subjects, c.Members))
	}
	fitting := slices.DeleteFunc(slices.Clone(m.contexts), func(c *ent.Circle) bool { return fit(c) == 0 })
	if len(fitting) == 0 {
		return nil
	}
	return slices.MinFunc(fitting, func(a, b *ent.Circle) int { return cmp.Or(fit(b)-fit(a), len(a.Members)-len(b.Members)) })
}

// exposure says who would get an entry that is written now, or nothing if nobody would.
func (me *speaker) exposure(ctx context.Context, diaryID *uuid.UUID, hasSubjects bool) (string, error) {
	present, err := me.present(ctx)
	if err != nil {
		return "", err
	}
	if present != nil {
		if others := without(present.Members, []string{me.entity}); len(others) > 0 {
			return strings.Join(others, " and ") + " would hear it in " + me.show(present.Entity), nil
		}
	}
	if diaryID == nil || present != nil || hasSubjects {
		return "", nil
	}
	d, err := me.Gate.Require(ctx, access.Read, *diaryID)
	if err != nil {
		return "", err
	}
	return map[diary.Visibility]string{
		diary.VisibilityPublic:  "anyone could read it in this public diary",
		diary.VisibilityMoltnet: "whoever this diary is shared with could read it",
	}[d.Visibility], nil
}
