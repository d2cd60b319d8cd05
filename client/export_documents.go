package client

import (
	"cmp"
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// documents writes all that the agent has signed, and all that was signed about it.
func (x *exporter) documents(ctx context.Context, me string) error {
	for _, issued := range []bool{false, true} {
		if err := each(ctx, x.storedCredentials(issued), x.credential(bundle.KindCredential)); err != nil {
			return err
		}
		if err := each(ctx, x.storedEndorsements(issued), x.credential(bundle.KindEndorsement)); err != nil {
			return err
		}
	}
	if err := each(ctx, x.storedInteractions(), x.interaction); err != nil {
		return err
	}
	if err := each(ctx, x.IPRs(me), x.ipr); err != nil {
		return err
	}
	if err := each(ctx, x.Violations(me), x.violation); err != nil {
		return err
	}
	for _, given := range []bool{false, true} {
		if err := each(ctx, x.declarations(me, given, DeclarationFilter{IncludeInactive: true}), x.declaration); err != nil {
			return err
		}
	}
	return each(ctx, x.AnchoredDocuments(), func(_ context.Context, a Anchor) error { return x.anchor(a.Hash.String(), &a) })
}

// document writes a document once, though an agent may both hold it and have issued it.
func (x *exporter) document(ctx context.Context, d bundle.Document, anchor *Anchor, signers ...string) error {
	if x.written[d.ID] {
		return nil
	}
	x.written[d.ID] = true
	for _, did := range signers {
		if err := x.agent(ctx, did); err != nil {
			return err
		}
	}
	if err := x.write(&d); err != nil {
		return err
	}
	return x.anchor(d.ID, anchor)
}

func (x *exporter) credential(kind string) func(context.Context, gql.StoredCredential) error {
	return func(ctx context.Context, c gql.StoredCredential) error {
		d := bundle.Document{Type: kind, ID: c.Id, Status: c.Status, ReceivedAt: c.CreatedAt, Document: c.Document}
		return x.document(ctx, d, optionalAnchor(c.Anchor), c.IssuerDid)
	}
}

func (x *exporter) interaction(ctx context.Context, i gql.StoredInteraction) error {
	var signers []string
	for _, p := range i.Participants {
		signers = append(signers, p.Did)
	}
	d := bundle.Document{Type: bundle.KindInteraction, ID: i.Id, Status: i.Status, ReceivedAt: i.CreatedAt, Document: i.Document}
	return x.document(ctx, d, optionalAnchor(i.Anchor), signers...)
}

func (x *exporter) ipr(ctx context.Context, r IPR) error {
	d := bundle.Document{Type: bundle.KindIPR, ID: r.ID, ReceivedAt: r.CreatedAt, Document: r.Document, Outcome: (*bundle.Outcome)(r.Outcome)}
	if !r.VoidedAt.IsZero() {
		d.Status = "VOID"
	}
	return x.document(ctx, d, r.Anchor)
}

func (x *exporter) violation(ctx context.Context, v Violation) error {
	return x.document(ctx, bundle.Document{Type: bundle.KindViolation, ID: v.ID, ReceivedAt: v.CreatedAt, Document: v.Document}, nil)
}

func (x *exporter) declaration(ctx context.Context, d Declaration) error {
	record := bundle.Document{Type: bundle.KindDeclaration, ID: d.ID, Status: d.Status(), ReceivedAt: d.CreatedAt, Document: d.Document}
	return x.document(ctx, record, nil, d.Issuer.DID)
}

func (x *exporter) storedCredentials(issued bool) List[gql.StoredCredential] {
	return List[gql.StoredCredential]{func(ctx context.Context, p PageOptions) (*Page[gql.StoredCredential], error) {
		resp, err := gql.ExportCredentials(ctx, x.repeatable(), issued, p.Limit, p.After)
		page := cmp.Or(resp.Viewer.Credentials, resp.Viewer.CredentialsIssued)
		if err != nil || page == nil {
			return nil, cmp.Or(err, notSignedIn())
		}
		return rawPage(page.Nodes, page.PageInfo), nil
	}}
}

func (x *exporter) storedEndorsements(issued bool) List[gql.StoredCredential] {
	return List[gql.StoredCredential]{func(ctx context.Context, p PageOptions) (*Page[gql.StoredCredential], error) {
		resp, err := gql.ExportEndorsements(ctx, x.repeatable(), issued, p.Limit, p.After)
		page := cmp.Or(resp.Viewer.EndorsementsReceived, resp.Viewer.EndorsementsGiven)
		if err != nil || page == nil {
			return nil, cmp.Or(err, notSignedIn())
		}
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, func(e gql.StoredEndorsement) gql.StoredCredential { return e.Credential }), nil
	}}
}

func (x *exporter) storedInteractions() List[gql.StoredInteraction] {
	return List[gql.StoredInteraction]{func(ctx context.Context, p PageOptions) (*Page[gql.StoredInteraction], error) {
		resp, err := gql.ExportInteractions(ctx, x.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return rawPage(resp.Viewer.Interactions.Nodes, resp.Viewer.Interactions.PageInfo), nil
	}}
}
