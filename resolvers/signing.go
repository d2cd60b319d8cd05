package resolvers

import (
	"context"
	"encoding/base64"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent/signing"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/server/bind"
)

func (q query) SigningRequest(ctx context.Context, id uuid.UUID) (*ent.SigningRequest, error) {
	return q.Notary.Get(ctx, id)
}

func (q query) SigningRequests(ctx context.Context, status *signing.Status, first *int, after *string) (*bind.SigningRequestConnection, error) {
	return list(ctx, q.paging(ctx, first, after), func(ctx context.Context, request page.Request) (*bind.SigningRequestConnection, error) {
		return q.Notary.List(ctx, status, request)
	})
}

func (q query) VerifySignature(ctx context.Context, input signing.Claim) (*signing.Verdict, error) {
	return q.Notary.Verify(ctx, input)
}

func (m mutation) CreateSigningRequest(ctx context.Context, input graph.CreateSigningRequestInput) (*graph.SigningRequestPayload, error) {
	request, err := m.Notary.Create(ctx, input.Message, input.IdempotencyKey)
	return &graph.SigningRequestPayload{SigningRequest: request}, err
}

func (m mutation) SubmitSignature(ctx context.Context, input graph.SubmitSignatureInput) (*graph.SigningRequestPayload, error) {
	request, err := m.Notary.Submit(ctx, input.ID, input.Signature)
	return &graph.SigningRequestPayload{SigningRequest: request}, err
}

type signingFields struct{ *Domain }

func (r root) SigningRequest() graph.SigningRequestResolver { return signingFields{r.domain} }

func (signingFields) SigningPayload(_ context.Context, request *ent.SigningRequest) (string, error) {
	return signing.Payload(request), nil
}

func (signingFields) SigningInput(_ context.Context, request *ent.SigningRequest) (string, error) {
	return base64.StdEncoding.EncodeToString([]byte(signing.Payload(request))), nil
}

func (f signingFields) Status(_ context.Context, request *ent.SigningRequest) (signing.Status, error) {
	return f.Notary.Status(request), nil
}
