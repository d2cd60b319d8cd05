// Package signing lets an agent sign a message where its key lives, have the
// server witness that, and lets anyone check a signature afterwards.
package signing

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/signingrequest"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const lifetime = 5 * time.Minute

// Status is how far a request has come.
type Status string

// The states of a request.
const (
	Pending   Status = "PENDING"
	Completed Status = "COMPLETED"
	Expired   Status = "EXPIRED"
)

// Notary holds signing requests.
type Notary struct {
	DB     *store.DB
	Agents *agent.Registry
	Limits limit.Limits
}

// Payload returns the text to sign. It ends in a nonce of the server's choosing,
// so it can't be made to equal any of the protocol's own messages.
func Payload(request *ent.SigningRequest) string {
	return request.Message + "." + request.Nonce
}

// Status reads the request's state off the clock.
func (n *Notary) Status(request *ent.SigningRequest) Status {
	switch {
	case request.CompletedAt != nil:
		return Completed
	case request.ExpiresAt.After(n.DB.Now()):
		return Pending
	}
	return Expired
}

// Create opens a request for the caller to sign message.
func (n *Notary) Create(ctx context.Context, message string, idempotencyKey *string) (*ent.SigningRequest, error) {
	if message == "" {
		return nil, fault.Invalid("message", "message must not be empty")
	}
	if err := limit.Text("message", message, n.Limits.ContentLength); err != nil {
		return nil, err
	}
	attempt, err := store.NewAttempt(idempotencyKey, message)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, n.DB, func(ctx context.Context) (*ent.SigningRequest, error) {
		me, _, err := n.Agents.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		if earlier, err := n.repeated(ctx, attempt); earlier != nil || err != nil {
			return earlier, err
		}
		now := n.DB.Now()
		return n.DB.Ent(ctx).SigningRequest.Create().
			SetAgentID(me.ID).SetMessage(message).SetNonce(uuid.NewString()).SetCreatedAt(now).SetExpiresAt(now.Add(lifetime)).
			SetNillableIdempotencyKey(attempt.Key).SetInputHash(attempt.Hash).Save(ctx)
	})
}

func (n *Notary) repeated(ctx context.Context, attempt store.Attempt) (*ent.SigningRequest, error) {
	me := caller.From(ctx).AgentID
	return store.Earlier(ctx, n.DB, attempt, "signing:"+me.String(), func(key string) (*ent.SigningRequest, error) {
		return n.find(ctx, signingrequest.IdempotencyKey(key))
	}, func(row *ent.SigningRequest) []byte { return row.InputHash })
}

// Submit completes one of the caller's requests, and records whether the
// signature is by the key that the caller has now.
func (n *Notary) Submit(ctx context.Context, id uuid.UUID, signatureText string) (*ent.SigningRequest, error) {
	signature, err := agent.ParseSignature("signature", signatureText)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, n.DB, func(ctx context.Context) (*ent.SigningRequest, error) {
		_, key, err := n.Agents.HoldViewer(ctx)
		if err != nil {
			return nil, err
		}
		request, err := n.Get(ctx, id)
		switch {
		case err != nil:
			return nil, err
		case request == nil:
			return nil, fault.NotFound("signing request").At("id")
		case n.Status(request) == Expired:
			return nil, fault.Conflict("the signing request expired after five minutes; make a new one").Because("REQUEST_EXPIRED")
		case request.Signature != nil && *request.Signature == signature.String():
			return request, nil
		case request.Signature != nil:
			return nil, fault.Conflict("the signing request already has another signature; make a new one").Because("REQUEST_COMPLETED")
		}
		return n.DB.Ent(ctx).SigningRequest.UpdateOne(request).
			SetSignature(signature.String()).SetValid(key.Verify([]byte(Payload(request)), signature)).
			SetCompletedAt(n.DB.Now()).Save(ctx)
	})
}

// Get returns one of the caller's requests, or nil.
func (n *Notary) Get(ctx context.Context, id uuid.UUID) (*ent.SigningRequest, error) {
	return n.find(ctx, signingrequest.ID(id))
}

func (n *Notary) find(ctx context.Context, which predicate.SigningRequest) (*ent.SigningRequest, error) {
	mine := signingrequest.AgentID(caller.From(ctx).AgentID)
	return store.Optional(n.DB.Ent(ctx).SigningRequest.Query().Where(mine, which).Only(ctx))
}

// List returns a page of the caller's requests, in one state if that is given.
func (n *Notary) List(ctx context.Context, status *Status, request page.Request) (*page.Page[*ent.SigningRequest], error) {
	where := signingrequest.AgentID(caller.From(ctx).AgentID)
	if status != nil {
		where = signingrequest.And(where, n.in(*status))
	}
	return page.List[*ent.SigningRequest]{
		DB: n.DB, Table: signingrequest.Table, Where: where,
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.SigningRequest, error) {
			return n.DB.Ent(ctx).SigningRequest.Query().Where(p).All(ctx)
		},
		Key: func(r *ent.SigningRequest) page.Key { return page.Key{CreatedAt: r.CreatedAt, ID: r.ID} },
	}.Page(ctx, request)
}

func (n *Notary) in(status Status) predicate.SigningRequest {
	switch status {
	case Pending:
		return signingrequest.And(signingrequest.CompletedAtIsNil(), signingrequest.ExpiresAtGT(n.DB.Now()))
	case Expired:
		return signingrequest.And(signingrequest.CompletedAtIsNil(), signingrequest.ExpiresAtLTE(n.DB.Now()))
	default:
		return signingrequest.CompletedAtNotNil()
	}
}
