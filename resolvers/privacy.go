package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) Audience(ctx context.Context, entryID uuid.UUID, entity *string) ([]*privacy.Listener, error) {
	return q.Privacy.Audience(ctx, entryID, entity)
}

func (q query) HeldAbout(ctx context.Context, subject string, first *int, after *string) (*bind.HoldingConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(&subject, q.Privacy.HeldAbout))
}

func (q query) VisibleTo(ctx context.Context, entity string, diaryID *uuid.UUID, first *int, after *string) (*bind.EntryConnection, error) {
	return list(ctx, q.paging(ctx, first, after), func(ctx context.Context, request page.Request) (*bind.EntryConnection, error) {
		return q.Store.VisibleTo(ctx, entity, diaryID, request)
	})
}

func (q query) CheckGeneralization(ctx context.Context, sourceID uuid.UUID, text string) (*telltale.Review, error) {
	return q.Store.Review(ctx, sourceID, text)
}

func (q query) SuggestPrivacy(ctx context.Context, input privacy.Sketch) (*privacy.Suggestion, error) {
	return q.Privacy.Suggest(ctx, input)
}

func (m mutation) UpdateEntryPrivacy(ctx context.Context, input privacy.Change) (*graph.EntryPrivacyPayload, error) {
	terms, err := m.Privacy.Update(ctx, input)
	return &graph.EntryPrivacyPayload{Privacy: terms}, err
}

func (f entryFields) Privacy(ctx context.Context, e *ent.Entry) (*privacy.Terms, error) {
	terms, err := f.terms(ctx, e)
	if terms == nil || terms.Blank {
		return nil, err
	}
	return terms, err
}

func (f entryFields) Hidden(ctx context.Context, e *ent.Entry) (bool, error) {
	terms, err := f.terms(ctx, e)
	return terms != nil && terms.Hidden, err
}

func (f entryFields) terms(ctx context.Context, e *ent.Entry) (*privacy.Terms, error) {
	if e.CompartmentID == nil {
		return nil, nil
	}
	return one(ctx, e, func(e *ent.Entry) uuid.UUID { return valueOr(e.CompartmentID, uuid.Nil) }, f.Domain.Privacy.Terms)
}

func (entryFields) Generalized(_ context.Context, e *ent.Entry) (bool, error) {
	return e.GeneralizesID != nil, nil
}

func (f entryFields) DerivedFrom(ctx context.Context, e *ent.Entry) ([]*ent.Entry, error) {
	if e.CompartmentID == nil && e.GeneralizesID == nil {
		return nil, nil
	}
	return related(ctx, f.Store, e, entryID, f.Store.Sources)
}

type holdingFields struct{ *Domain }

func (r root) Holding() graph.HoldingResolver { return holdingFields{r.domain} }

func (f holdingFields) Author(ctx context.Context, h *privacy.Holding) (*ent.Agent, error) {
	return one(ctx, h, func(h *privacy.Holding) uuid.UUID { return h.AuthorID }, f.Roster.ByID)
}
