package resolvers

import (
	"context"
	"encoding/json"

	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/trust/verify"
)

func (m mutation) IssueChallenge(ctx context.Context, input graph.AgentInput) (*verify.Nonce, error) {
	return m.Verifier.IssueChallenge(ctx, input.Agent)
}

func (m mutation) VerifyIdentity(ctx context.Context, input graph.VerifyIdentityInput) (*verify.Verdict, error) {
	return m.Verifier.Identity(ctx, input.Agent, verify.Answer{Nonce: input.Nonce, Signature: input.Signature})
}

func (m mutation) VerifyTransaction(ctx context.Context, input graph.VerifyTransactionInput) (*verify.Verdict, error) {
	return m.Verifier.Transaction(ctx, *input.Transaction, &verify.Answer{Nonce: input.Nonce, Signature: input.Signature})
}

func (q query) CheckTransaction(ctx context.Context, input verify.Transaction) (*verify.Verdict, error) {
	return q.Verifier.Transaction(ctx, input, nil)
}

func (q query) VerifyCredential(ctx context.Context, document json.RawMessage) (*verify.Verdict, error) {
	return q.Verifier.Credential(ctx, document)
}

func (q query) VerifyAuthorization(ctx context.Context, input verify.Claim) (*verify.Verdict, error) {
	return q.Verifier.Authorization(ctx, input)
}

func (q query) VerifyHistory(ctx context.Context, input graph.VerifyHistoryInput) (*verify.Verdict, error) {
	return q.Verifier.History(ctx, input.Agent, valueOr(input.MinInteractions, 1))
}

func (q query) VerifyInteraction(ctx context.Context, input graph.VerifyInteractionInput) (*verify.Verdict, error) {
	return q.Verifier.Interaction(ctx, input.Document, input.Evidence)
}
