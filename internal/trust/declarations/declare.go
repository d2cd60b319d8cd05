package declarations

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/declaration"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/recount"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Withdrawn declarations count towards the limit, or withdrawing would reset it.
const (
	dailyDeclarations = 50
	day               = 24 * time.Hour
)

// Declare records a declaration that the caller has signed, in the place of its
// earlier one about that agent. One that is already recorded is returned as it now is.
func (r *Register) Declare(ctx context.Context, document []byte) (*ent.Declaration, error) {
	parsed, err := agent.ParseDocument("document", document, protocol.ParseDeclaration)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, r.DB, func(ctx context.Context) (*ent.Declaration, error) {
		parties, err := r.Agents.Hold(ctx, "document", parsed.Issuer, parsed.Subject)
		if err != nil {
			return nil, err
		}
		issuer, subject := parties[0], parties[1]
		if issuer.ID != caller.From(ctx).AgentID {
			return nil, fault.Forbidden("only its issuer may record a declaration")
		}
		known, err := store.Optional(r.DB.Ent(ctx).Declaration.Query().Where(declaration.Hash(parsed.Hash().String())).Only(ctx))
		if err != nil || known != nil {
			return known, err
		}
		if err := r.check(parsed, issuer); err != nil {
			return nil, err
		}
		if err := r.keepPace(ctx, issuer); err != nil {
			return nil, err
		}
		if _, err := r.end(ctx, declaration.IssuerID(issuer.ID), declaration.SubjectID(subject.ID)); err != nil {
			return nil, err
		}
		return r.file(ctx, parsed, issuer, subject)
	})
}

func (r *Register) check(d *protocol.Declaration, issuer *agent.Held) error {
	switch now := r.DB.Now(); {
	case !d.SignedBy(issuer.Key):
		return fault.Invalid("document.signature", "signature is not your current key's signature of the document in JCS without it").
			Because("WRONG_SIGNATURE")
	case d.IssuedAt.After(now.Add(protocol.ClockSkew)):
		return fault.Invalid("document.issued_at", "issued_at is in the future; the server's time is %s", now.Format(time.RFC3339))
	case d.ExpiresAt != nil && !d.ExpiresAt.After(now):
		return fault.Invalid("document.expires_at", "expires_at has passed; the server's time is %s", now.Format(time.RFC3339))
	}
	if refusal := screen.Text("reason", d.Reason); refusal != nil {
		return refusal.At("document.reason")
	}
	return nil
}

func (r *Register) keepPace(ctx context.Context, issuer *agent.Held) error {
	now := r.DB.Now()
	oldest, err := store.Optional(r.DB.Ent(ctx).Declaration.Query().
		Where(declaration.IssuerID(issuer.ID), declaration.CreatedAtGT(now.Add(-day))).
		Order(ent.Desc(declaration.FieldCreatedAt)).Offset(dailyDeclarations - 1).First(ctx))
	if err != nil || oldest == nil {
		return err
	}
	return fault.RateLimited(oldest.CreatedAt.Add(day).Sub(now), "you may make %d declarations and denouncements in 24 hours", dailyDeclarations).
		Because("DECLARATION_RATE")
}

func (r *Register) file(ctx context.Context, d *protocol.Declaration, issuer, subject *agent.Held) (*ent.Declaration, error) {
	create := r.DB.Ent(ctx).Declaration.Create().
		SetIssuerID(issuer.ID).SetKeyID(issuer.KeyID).SetSubjectID(subject.ID).
		SetStance(declaration.Stance(d.Stance)).SetStrength(d.Strength.InexactFloat64()).
		SetDocument(d.Bytes()).SetHash(d.Hash().String()).SetCreatedAt(r.DB.Now()).SetNillableExpiresAt(d.ExpiresAt)
	if d.Reason != "" {
		create.SetReason(d.Reason)
	}
	row, err := create.Save(ctx)
	if err != nil {
		return nil, err
	}
	var expiry []time.Time
	if d.ExpiresAt != nil {
		expiry = append(expiry, *d.ExpiresAt)
	}
	if err := recount.Request(ctx, r.DB, expiry...); err != nil {
		return nil, err
	}
	return row, r.record(ctx, audit.DeclarationMade, row)
}
