package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/ipr"
)

func (q query) Ipr(ctx context.Context, id uuid.UUID) (*ent.IPR, error) {
	return q.Archive.Get(ctx, id)
}

func (q query) IprStats(ctx context.Context) (*ipr.Stats, error) {
	return q.Archive.Stats(ctx)
}

func (q query) VerifyIpr(ctx context.Context, agent, outputHash string) (*ipr.Verdict, error) {
	return q.Archive.Verify(ctx, agent, outputHash)
}

func (q query) CheckIpr(ctx context.Context, id uuid.UUID) (*anchor.Check, error) {
	return q.Archive.Check(ctx, id)
}

func (m mutation) SubmitIpr(ctx context.Context, input graph.DocumentInput) (*ipr.Submission, error) {
	return m.Archive.Submit(ctx, input.Document)
}

func (m mutation) ReportOutcome(ctx context.Context, input ipr.Outcome) (*graph.IPRPayload, error) {
	record, err := m.Archive.Report(ctx, input)
	return &graph.IPRPayload{Ipr: record}, err
}

func (f agentFields) Iprs(ctx context.Context, a *ent.Agent, first *int, after *string) (*bind.IPRConnection, error) {
	return many(ctx, a, agentID, f.paging(ctx, first, after), f.Archive.Of)
}

func (f agentFields) Calibration(ctx context.Context, a *ent.Agent) (*ipr.Calibration, error) {
	return one(ctx, a, agentID, f.Archive.Calibrations)
}

type iprFields struct{ *Domain }

func (r root) IPR() graph.IPRResolver { return iprFields{r.domain} }

func (f iprFields) Agent(ctx context.Context, r *ent.IPR) (*ent.Agent, error) {
	return one(ctx, r, func(r *ent.IPR) uuid.UUID { return r.AgentID }, f.Roster.ByID)
}

func (iprFields) SelfReportedOutcome(_ context.Context, r *ent.IPR) (*graph.Outcome, error) {
	if r.OutcomeAt == nil {
		return nil, nil
	}
	return &graph.Outcome{Hash: *r.OutcomeHash, Correct: *r.OutcomeCorrect, ReportedAt: *r.OutcomeAt}, nil
}
