package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (m mutation) IssueVoucher(ctx context.Context) (*graph.IssueVoucherPayload, error) {
	voucher, err := m.Roster.IssueVoucher(ctx)
	return &graph.IssueVoucherPayload{Voucher: voucher}, err
}

func (f agentFields) VouchesGiven(ctx context.Context, a *ent.Agent, first *int, after *string) (*bind.VouchConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.Roster.VouchesGiven)
}

func (f agentFields) VouchesReceived(ctx context.Context, a *ent.Agent, first *int, after *string) (*bind.VouchConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.Roster.VouchesReceived)
}

type vouchFields struct{ *Domain }

func (r root) Vouch() graph.VouchResolver { return vouchFields{r.domain} }

func (f vouchFields) Issuer(ctx context.Context, v *ent.Vouch) (*ent.Agent, error) {
	return one(ctx, v, func(v *ent.Vouch) uuid.UUID { return v.IssuerID }, f.Roster.ByID)
}

func (f vouchFields) Subject(ctx context.Context, v *ent.Vouch) (*ent.Agent, error) {
	return one(ctx, v, func(v *ent.Vouch) uuid.UUID { return v.SubjectID }, f.Roster.ByID)
}
