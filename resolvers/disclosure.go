package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/disclosuregrant"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/disclosure"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
)

func (q query) Disclosure(ctx context.Context, ref string, wanted *disclosuregrant.Level) (*bind.Disclosure, error) {
	a, err := q.Roster.Require(ctx, "agent", ref)
	if err != nil {
		return nil, err
	}
	level := valueOr(wanted, disclosuregrant.LevelMinimal)
	if err := q.Grants.Require(ctx, a.ID, level); err != nil {
		return nil, err
	}
	standing, err := q.Board.Get(ctx, a.ID)
	record := &bind.Disclosure{AgentID: a.ID, Level: level, DID: a.Did, Score: standing.Score, Grade: standing.Grade}
	if level != disclosuregrant.LevelMinimal {
		record.EndorsementCount = &standing.EndorsementCount
	}
	return record, err
}

func (q query) DisclosureGrants(ctx context.Context, first *int, after *string) (*bind.DisclosureGrantConnection, error) {
	return list(ctx, q.paging(ctx, first, after), q.Grants.List)
}

func (m mutation) GrantDisclosure(ctx context.Context, input disclosure.Draft) (*graph.DisclosureGrantPayload, error) {
	grant, err := m.Grants.Grant(ctx, input)
	return &graph.DisclosureGrantPayload{Grant: grant}, err
}

func (m mutation) RevokeDisclosure(ctx context.Context, input graph.AgentInput) (*graph.DeletePayload, error) {
	id, err := m.Grants.Revoke(ctx, input.Agent)
	return &graph.DeletePayload{DeletedID: id}, err
}

// disclosureFields show less at a lower level, but guard nothing: each list
// applies the disclosure rule itself.
type disclosureFields struct{ *Domain }

func (r root) Disclosure() graph.DisclosureResolver { return disclosureFields{r.domain} }

func disclosedAgent(d *bind.Disclosure) uuid.UUID { return d.AgentID }

func (f disclosureFields) Credentials(ctx context.Context, d *bind.Disclosure, first *int, after *string) (*bind.CredentialConnection, error) {
	if d.Level == disclosuregrant.LevelMinimal {
		return nil, nil
	}
	filter := &credentials.Filter{IncludeInactive: d.Level == disclosuregrant.LevelFull}
	return many(ctx, d, disclosedAgent, f.paging(ctx, first, after), filteredPages(filter, f.Vault.HeldBy))
}

func (f disclosureFields) Endorsements(ctx context.Context, d *bind.Disclosure, first *int, after *string) (*bind.EndorsementConnection, error) {
	if d.Level != disclosuregrant.LevelFull {
		return nil, nil
	}
	return many(ctx, d, disclosedAgent, f.paging(ctx, first, after), f.endorsements(explore.Received, true))
}

func (f disclosureFields) Interactions(ctx context.Context, d *bind.Disclosure, first *int, after *string) (*bind.InteractionConnection, error) {
	if d.Level != disclosuregrant.LevelFull {
		return nil, nil
	}
	return many(ctx, d, disclosedAgent, f.paging(ctx, first, after), f.interactionsIn(nil))
}

type grantFields struct{ *Domain }

func (r root) DisclosureGrant() graph.DisclosureGrantResolver { return grantFields{r.domain} }

func (f grantFields) Agent(ctx context.Context, g *ent.DisclosureGrant) (*ent.Agent, error) {
	return one(ctx, g, func(g *ent.DisclosureGrant) uuid.UUID { return g.AgentID }, f.Roster.ByID)
}

func (f grantFields) Verifier(ctx context.Context, g *ent.DisclosureGrant) (*ent.Agent, error) {
	return one(ctx, g, func(g *ent.DisclosureGrant) uuid.UUID { return g.VerifierID }, f.Roster.ByID)
}
