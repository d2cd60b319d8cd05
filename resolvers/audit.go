package resolvers

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) AuditLog(ctx context.Context, filter *audit.Filter, first *int, after *string) (*bind.AuditRecordConnection, error) {
	return list(ctx, q.paging(ctx, first, after), filtered(filter, q.Audit.List))
}

type auditFields struct{ *Domain }

func (r root) AuditRecord() graph.AuditRecordResolver { return auditFields{r.domain} }

func (f auditFields) Actor(ctx context.Context, record *ent.AuditRecord) (*ent.Agent, error) {
	return one(ctx, record, func(r *ent.AuditRecord) uuid.UUID { return r.ActorID }, f.Roster.ByID)
}
