package privacy

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/acquaintance"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Review compares a generalisation's text with a source that the caller was given.
func (s *Steward) Review(ctx context.Context, source *ent.Entry, text string) (*telltale.Review, error) {
	involved, authors, err := s.involved(ctx, source)
	if err != nil {
		return nil, err
	}
	known, err := s.DB.Ent(ctx).Acquaintance.Query().
		Where(store.AnyOf(acquaintance.FieldOwnerID, append(authors, caller.From(ctx).AgentID)), acquaintance.EntityIn(involved...)).All(ctx)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entity := range involved {
		names = append(names, spellings(entity)...)
	}
	for _, a := range known {
		names = append(names, a.Names...)
		for _, guardian := range a.Guardians {
			names = append(names, spellings(guardian)...)
		}
	}
	review := telltale.Compare(text, TextOf(source.Title, source.Content, source.Tags), names, s.rare)
	if _, err := protocol.ParseEnvelope(source.Content); err == nil {
		review.Findings = append(review.Findings, &telltale.Finding{
			Check: telltale.Reversibility, Message: "the source is encrypted, so the server could not compare the two texts",
		})
	}
	return review, nil
}

// involved returns the individuals that an entry, or any that it was derived from,
// is about or was told by, and the authors who know them.
func (s *Steward) involved(ctx context.Context, e *ent.Entry) (entities []string, authors []uuid.UUID, err error) {
	if e.CompartmentID == nil {
		return nil, nil, nil
	}
	own, err := s.DB.Ent(ctx).Compartment.Get(ctx, *e.CompartmentID)
	if err != nil {
		return nil, nil, err
	}
	inherited, err := s.DB.Ent(ctx).Entry.Query().Where(store.AnyOf(entry.FieldID, own.Ancestors)).QueryCompartment().
		Select(compartment.FieldAuthorID, compartment.FieldParties).All(ctx)
	for _, c := range append(inherited, own) {
		entities, authors = union(entities, c.Parties), append(authors, c.AuthorID)
	}
	return entities, authors, err
}

// rare reports whether the model's vocabulary lacks a word, which its makers built
// from the commonest ones. Without a model, length stands in for that.
func (s *Steward) rare(word string) bool {
	const longWord = 9
	if model := s.Embedder.Model(); model != nil {
		return model.Tokens(word) > 1
	}
	return len(word) >= longWord
}

// spellings are the ways in which a text could name an entity by its id.
func spellings(entity string) []string {
	if ref, err := protocol.ParseRef(entity); err == nil {
		return []string{ref.ID.String(), ref.ID.Fingerprint()}
	}
	_, id, _ := strings.Cut(entity, ":")
	return []string{id}
}

// TextOf joins the parts of an entry, so that each starts a sentence.
func TextOf(title *string, content string, rest []string) string {
	parts := append([]string{content}, rest...)
	if title != nil {
		parts = append(parts, *title)
	}
	return strings.Join(parts, "\n")
}
