package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// spaces writes the agent's spaces with their members and messages, and then its other memberships.
func (x *exporter) spaces(ctx context.Context) error {
	if err := each(ctx, x.Spaces(SpaceFilter{}), x.space); err != nil {
		return err
	}
	return each(ctx, x.Memberships(""), x.membership)
}

func (x *exporter) space(ctx context.Context, s Space) error {
	err := x.write(&bundle.Space{
		ID: s.ID, Name: s.Name, Owner: s.Owner.DID, Encrypted: s.Encrypted, RetentionSeconds: s.RetentionSeconds, CreatedAt: s.CreatedAt,
	})
	if err != nil {
		return err
	}
	if err := each(ctx, x.SpaceMemberships(s.ID, ""), x.membership); err != nil {
		return err
	}
	return each(ctx, x.Messages(s.ID, MessageFilter{}), x.message)
}

func (x *exporter) membership(_ context.Context, m Membership) error {
	if x.written[m.ID] {
		return nil
	}
	x.written[m.ID] = true
	return x.write(&bundle.Membership{
		ID: m.ID, Space: m.SpaceID, SpaceName: m.SpaceName, Owner: m.Owner.DID, Agent: m.Agent.DID,
		Status: string(m.Status), InvitedAt: m.InvitedAt, RespondedAt: m.RespondedAt,
	})
}

func (x *exporter) message(_ context.Context, m Message) error {
	if m.Unreadable {
		x.Unreadable++
	} else if m.Epoch > 0 {
		x.Decrypted++
	}
	return x.write(&bundle.Message{
		ID: m.ID, Space: m.SpaceID, Author: m.Author.DID, Content: m.Content, Epoch: m.Epoch, Problem: m.Problem,
		CreatedAt: m.CreatedAt, ExpiresAt: m.ExpiresAt,
	})
}
