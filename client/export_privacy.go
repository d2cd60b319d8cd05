package client

import (
	"context"
	"fmt"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// confidences writes whom the agent knows, and what they have consented to.
func (x *exporter) confidences(ctx context.Context) error {
	if err := each(ctx, x.Contexts(), x.circle(bundle.KindContext)); err != nil {
		return err
	}
	if err := each(ctx, x.Groups(), x.circle(bundle.KindGroup)); err != nil {
		return err
	}
	err := each(ctx, x.Acquaintances(), func(_ context.Context, a Acquaintance) error { return x.write(new(bundle.Acquaintance(a))) })
	if err != nil {
		return err
	}
	return each(ctx, x.Consents(ConsentFilter{IncludeInactive: true}), x.consent)
}

func (x *exporter) circle(kind string) func(context.Context, Circle) error {
	return func(_ context.Context, c Circle) error {
		return x.write(&bundle.Circle{
			Type: kind, ID: c.ID, Name: c.Name, Entity: c.Entity, Members: c.Members, Role: c.Role, Open: c.Open, CreatedAt: c.CreatedAt,
		})
	}
}

func (x *exporter) consent(ctx context.Context, c Consent) error {
	if signed, err := protocol.ParseConsent(c.Document); err == nil {
		if err := x.agent(ctx, signed.Grantor); err != nil {
			return err
		}
	}
	return x.write(&bundle.Consent{
		ID: c.ID, Grantor: c.Grantor, Grantee: c.Grantee, Scope: c.Scope, Holder: c.Holder, Basis: string(c.Basis),
		Delegation: c.Delegation, Delegate: c.Delegate, Status: string(c.Status), Reason: c.Reason, CreatedAt: c.CreatedAt,
		ExpiresAt: c.ExpiresAt, RevokedAt: c.RevokedAt, RevocationReason: c.RevocationReason, Document: c.Document,
	})
}

// history writes the agent's vouches and its audit log.
func (x *exporter) history(ctx context.Context, me string) error {
	for _, vouches := range []List[Vouch]{x.VouchesReceived(me), x.VouchesGiven(me)} {
		err := each(ctx, vouches, func(_ context.Context, v Vouch) error {
			return x.write(&bundle.Vouch{ID: v.ID, Issuer: v.Issuer.DID, Subject: v.Subject.DID, CreatedAt: v.CreatedAt})
		})
		if err != nil {
			return err
		}
	}
	return each(ctx, x.AuditLog(AuditFilter{}), func(_ context.Context, r AuditRecord) error {
		return x.write(&bundle.AuditRecord{
			ID: r.ID, Action: string(r.Action), Actor: r.Actor.DID, Diary: r.DiaryID, Entry: r.EntryID, Share: r.ShareID,
			Object: r.ObjectID, Entity: r.Entity, CreatedAt: r.CreatedAt,
		})
	})
}

// audibleDiary leaves out even the name of a diary of which the context may hear nothing.
func (x *exporter) audibleDiary(ctx context.Context, d Diary) error {
	page, err := x.Entries(d.ID, EntryFilter{}).Page(ctx, PageOptions{Limit: 1})
	if err != nil || len(page.Items) == 0 {
		return err
	}
	return x.diary(ctx, d)
}

// findSources is a pass of its own, which most diaries never need. It leaves another agent's diary
// alone, where it would spend the share's reads a second time.
func (x *exporter) findSources(ctx context.Context, d Diary) (map[string][]string, error) {
	sources := map[string][]string{}
	if d.Owner.DID != x.me {
		return sources, nil
	}
	derivations := List[gql.Derivation]{func(ctx context.Context, p PageOptions) (*Page[gql.Derivation], error) {
		resp, err := gql.ExportSources(ctx, x.repeatable(), d.ID, p.Limit, p.After)
		return rawPage(resp.Diary.Entries.Nodes, resp.Diary.Entries.PageInfo), err
	}}
	err := each(ctx, derivations, func(_ context.Context, e gql.Derivation) error {
		for _, source := range e.DerivedFrom {
			sources[e.Id] = append(sources[e.Id], source.Id)
		}
		return nil
	})
	if budgetSpent(err) {
		x.Omissions = append(x.Omissions, fmt.Sprintf("a share's read budget ran out, so what entries of %q were derived from is missing", d.Name))
		return sources, nil
	}
	return sources, err
}
