package resolvers

import (
	"context"
	"encoding/base64"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (q query) Interaction(ctx context.Context, id uuid.UUID) (*ent.Interaction, error) {
	return single(q.Book.ByID)(ctx, id)
}

func (m mutation) SubmitInteraction(ctx context.Context, input graph.DocumentInput) (*graph.InteractionPayload, error) {
	interaction, err := m.Book.Submit(ctx, input.Document)
	return &graph.InteractionPayload{Interaction: interaction}, err
}

func (m mutation) CosignInteraction(ctx context.Context, input graph.CosignInteractionInput) (*graph.InteractionPayload, error) {
	interaction, err := m.Book.Cosign(ctx, input.ID, input.Signature)
	return &graph.InteractionPayload{Interaction: interaction}, err
}

func (f agentFields) Interactions(ctx context.Context, a *ent.Agent, first *int, after *string, status *interactions.Status) (*bind.InteractionConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.interactionsIn(status))
}

func (d *Domain) interactionsIn(status *interactions.Status) fetchPages[ent.Interaction] {
	return func(ctx context.Context, ids []uuid.UUID, request page.Request) (map[uuid.UUID]*bind.InteractionConnection, error) {
		return d.Book.Of(ctx, ids, status, request)
	}
}

type interactionFields struct{ *Domain }

func (r root) Interaction() graph.InteractionResolver { return interactionFields{r.domain} }

func (f interactionFields) Participants(ctx context.Context, i *ent.Interaction) ([]*ent.Agent, error) {
	first, err := oneOf(ctx, i, func(i *ent.Interaction) uuid.UUID { return i.FirstID }, "first", f.Roster.ByID)
	if err != nil {
		return nil, err
	}
	second, err := oneOf(ctx, i, func(i *ent.Interaction) uuid.UUID { return i.SecondID }, "second", f.Roster.ByID)
	return []*ent.Agent{first, second}, err
}

func (f interactionFields) Status(_ context.Context, i *ent.Interaction) (interactions.Status, error) {
	return f.Book.Status(i), nil
}

func (interactionFields) SigningInput(_ context.Context, i *ent.Interaction) (string, error) {
	proof, err := protocol.ParseInteraction(i.Document)
	if err != nil {
		return "", err
	}
	return base64.StdEncoding.EncodeToString(proof.Payload()), nil
}
