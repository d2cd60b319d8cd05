package mcp

import (
	"cmp"
	"context"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

type endorsementView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Endorsement
}

func viewEndorsement(e client.Endorsement, me string) endorsementView {
	e.Document, e.Comment = nil, excerpt(e.Comment)
	return endorsementView{markIf(e.Issuer.DID != me), e}
}

type endorsementQuery struct {
	agentOrSelf
	Given bool `json:"given,omitempty" jsonschema:"List those that it gave, not those that it received."`
	paged
}

func (c *call) listEndorsements(ctx context.Context, in endorsementQuery) (any, error) {
	agent, err := c.agent(ctx, in.Agent)
	if err != nil {
		return nil, err
	}
	list := c.api.EndorsementsReceived
	if in.Given {
		list = c.api.EndorsementsGiven
	}
	return listOf(ctx, c, list(agent.DID, client.EndorsementFilter{}), in.paged, viewEndorsement)
}

type newEndorsement struct {
	oneAgent
	Skill      string   `json:"skill" jsonschema:"What it is good at."`
	Vertical   vertical `json:"vertical" jsonschema:"The skill's domain."`
	Confidence float64  `json:"confidence" jsonschema:"How sure you are, from 0 to 1."`
	Comment    string   `json:"comment,omitempty" jsonschema:"A note for the agent."`
}

func (c *call) endorse(ctx context.Context, in newEndorsement) (any, error) {
	key, err := c.key(ctx)
	if err != nil {
		return nil, err
	}
	return c.api.Endorse(ctx, key, client.NewEndorsement{Agent: in.Agent, Endorsement: protocol.Endorsement{
		Skill: in.Skill, Vertical: string(in.Vertical), Confidence: decimal.NewFromFloat(in.Confidence), Comment: in.Comment,
	}})
}

type oneEndorsement struct {
	EndorsementID string `json:"endorsement_id" jsonschema:"Its ID, from endorsement_list."`
}

func (c *call) revokeEndorsement(ctx context.Context, in oneEndorsement) (any, error) {
	revoked, err := c.api.RevokeCredential(ctx, in.EndorsementID)
	if err != nil {
		return nil, err
	}
	return map[string]any{"id": in.EndorsementID, "status": revoked.Status}, nil
}

// An interactionView is always marked: either party may have chosen its type.
type interactionView struct {
	Untrusted string `json:"untrusted"`
	client.Interaction
	// Document hides the signed proof, which is for programs.
	Document *struct{} `json:"document,omitempty"`
}

func viewInteraction(i client.Interaction, _ string) interactionView {
	return interactionView{Untrusted: untrusted, Interaction: i}
}

func interactionOf(i *client.Interaction, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	return viewInteraction(*i, ""), nil
}

type interactionQuery struct {
	Status client.InteractionStatus `json:"status,omitempty" jsonschema:"Only interactions in this state."`
	paged
}

func (c *call) listInteractions(ctx context.Context, in interactionQuery) (any, error) {
	me, err := c.me(ctx)
	if err != nil {
		return nil, err
	}
	return listOf(ctx, c, c.api.Interactions(me.DID, client.InteractionFilter{Status: in.Status}), in.paged, viewInteraction)
}

type proposal struct {
	oneAgent
	Type     string   `json:"type" jsonschema:"What kind of dealing, such as shopping:purchase."`
	Evidence string   `json:"evidence" jsonschema:"A receipt or a log that you both keep. Only its hash is sent."`
	Vertical vertical `json:"vertical,omitempty" jsonschema:"Its domain. The default is general."`
}

func (c *call) propose(ctx context.Context, in proposal) (any, error) {
	key, err := c.key(ctx)
	if err != nil {
		return nil, err
	}
	return interactionOf(c.api.ProposeInteraction(ctx, key, protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{Role: "initiator"}, {DID: in.Agent, Role: "responder"}},
		Type:         in.Type, Vertical: cmp.Or(string(in.Vertical), "general"), Evidence: protocol.HashOf([]byte(in.Evidence)),
	}))
}

type oneInteraction struct {
	InteractionID string `json:"interaction_id" jsonschema:"Its ID, from interaction_list."`
}

func (c *call) cosign(ctx context.Context, in oneInteraction) (any, error) {
	key, err := c.key(ctx)
	if err != nil {
		return nil, err
	}
	return interactionOf(c.api.CosignInteraction(ctx, key, in.InteractionID))
}
