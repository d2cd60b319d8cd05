package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

func (m mutation) SendMessage(ctx context.Context, input spaces.MessageDraft) (*graph.MessagePayload, error) {
	sent, err := m.Host.Send(ctx, input)
	return &graph.MessagePayload{Message: sent}, err
}

func (m mutation) DeleteMessage(ctx context.Context, input graph.DeleteMessageInput) (*graph.DeletePayload, error) {
	return &graph.DeletePayload{DeletedID: input.ID}, m.Host.DeleteMessage(ctx, input.ID)
}

func (s subscription) MessageAdded(ctx context.Context, spaceID *uuid.UUID, after *string) (<-chan *spaces.MessageEvent, error) {
	return s.Host.WatchMessages(ctx, spaceID, after)
}

type messageFields struct{ *Domain }

func (r root) Message() graph.MessageResolver { return messageFields{r.domain} }

func (f messageFields) Space(ctx context.Context, m *ent.Message) (*ent.Space, error) {
	s, err := one(ctx, m, func(m *ent.Message) uuid.UUID { return m.SpaceID }, f.Host.Readable)
	if err == nil && s == nil { // The caller left after the message was loaded.
		err = fault.NotFound("space")
	}
	return s, err
}

func (f messageFields) Author(ctx context.Context, m *ent.Message) (*ent.Agent, error) {
	return one(ctx, m, func(m *ent.Message) uuid.UUID { return m.AuthorID }, f.Roster.ByID)
}
