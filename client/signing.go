package client

import (
	"context"
	"encoding/base64"
	"errors"
	"regexp"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// SigningStatus is the state of a [SigningRequest].
type SigningStatus string

// The states of a signing request.
const (
	SigningPending   SigningStatus = "PENDING"
	SigningCompleted SigningStatus = "COMPLETED"
	SigningExpired   SigningStatus = "EXPIRED"
)

// A SigningRequest is a message that waits for its agent's signature, or holds it.
type SigningRequest struct {
	ID      string `json:"id"`
	Message string `json:"message"`
	Nonce   string `json:"nonce"`
	// SigningPayload is what is signed: the message, a full stop and the nonce.
	SigningPayload string        `json:"signingPayload"`
	Status         SigningStatus `json:"status"`
	Signature      string        `json:"signature,omitempty"`
	Valid          bool          `json:"valid"`
	CreatedAt      time.Time     `json:"createdAt"`
	ExpiresAt      time.Time     `json:"expiresAt"`
	CompletedAt    time.Time     `json:"completedAt,omitzero"`
}

// NewSigningRequest describes a message to sign.
type NewSigningRequest struct {
	Message        string
	IdempotencyKey string
}

// SigningRequestFilter narrows a list of signing requests.
type SigningRequestFilter struct {
	Status SigningStatus
}

// A SignatureVerdict is the outcome of [Client.VerifySignature].
type SignatureVerdict struct {
	Valid bool `json:"valid"`
	// PublicKey is the agent's key that made the signature, valid or not, if any did.
	PublicKey string `json:"publicKey,omitempty"`
	// Reason says why it is not valid: WRONG_SIGNATURE or RETIRED_KEY.
	Reason string `json:"reason,omitempty"`
}

// Sign makes a signing request, signs it and submits the signature. The server's record of it keeps
// the signature valid after the key is rotated. Valid is false if key is not the caller's current key.
func (c *Client) Sign(ctx context.Context, key protocol.PrivateKey, message string) (*SigningRequest, error) {
	req, err := c.CreateSigningRequest(ctx, NewSigningRequest{Message: message})
	if err != nil {
		return nil, err
	}
	if req.SigningPayload != message+"."+req.Nonce || !nonceShape.MatchString(req.Nonce) {
		return nil, errors.New("the server sent something other than the message and a nonce, so it was not signed")
	}
	return c.SubmitSignature(ctx, req.ID, key.Sign([]byte(req.SigningPayload)))
}

// nonceShape keeps a server from adding sentences of its own to what the agent signs.
var nonceShape = regexp.MustCompile(`^[\w-]{1,64}$`)

// CreateSigningRequest prepares a message to be signed within five minutes. [Client.Sign] does this
// and the next step, for a key that is in this process.
func (c *Client) CreateSigningRequest(ctx context.Context, req NewSigningRequest) (*SigningRequest, error) {
	resp, err := gql.CreateSigningRequest(ctx, c.repeatable(), gql.CreateSigningRequestInput{Message: req.Message, IdempotencyKey: idempotencyKey(req.IdempotencyKey)})
	if err != nil {
		return nil, err
	}
	return new(toSigningRequest(resp.CreateSigningRequest.SigningRequest)), nil
}

// SubmitSignature completes a signing request. A wrong signature completes it too, with Valid false.
func (c *Client) SubmitSignature(ctx context.Context, id string, signature protocol.Signature) (*SigningRequest, error) {
	resp, err := gql.SubmitSignature(ctx, c.once(), gql.SubmitSignatureInput{Id: id, Signature: signature.String()})
	if err != nil {
		return nil, err
	}
	return new(toSigningRequest(resp.SubmitSignature.SigningRequest)), nil
}

// SigningRequest returns one of the caller's signing requests.
func (c *Client) SigningRequest(ctx context.Context, id string) (*SigningRequest, error) {
	resp, err := gql.GetSigningRequest(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.SigningRequest == nil {
		return nil, notFound("signing request", id)
	}
	return new(toSigningRequest(*resp.SigningRequest)), nil
}

// SigningRequests lists the caller's signing requests.
func (c *Client) SigningRequests(filter SigningRequestFilter) List[SigningRequest] {
	return List[SigningRequest]{func(ctx context.Context, p PageOptions) (*Page[SigningRequest], error) {
		resp, err := gql.SigningRequests(ctx, c.repeatable(), string(filter.Status), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.SigningRequests
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, toSigningRequest), nil
	}}
}

// VerifySignature asks whether an agent signed exactly these bytes. For a signing request they are
// its SigningPayload.
func (c *Client) VerifySignature(ctx context.Context, agent string, signed []byte, signature protocol.Signature) (*SignatureVerdict, error) {
	resp, err := gql.VerifySignature(ctx, c.repeatable(), gql.VerifySignatureInput{
		Agent: agent, SigningInput: new(base64.StdEncoding.EncodeToString(signed)), Signature: signature.String(),
	})
	if err != nil {
		return nil, err
	}
	return new(SignatureVerdict(resp.VerifySignature)), nil
}

func toSigningRequest(r gql.SigningRequest) SigningRequest {
	return SigningRequest{
		ID: r.Id, Message: r.Message, Nonce: r.Nonce, SigningPayload: r.SigningPayload,
		Status: SigningStatus(r.Status), Signature: r.Signature, Valid: r.Valid,
		CreatedAt: r.CreatedAt, ExpiresAt: r.ExpiresAt, CompletedAt: r.CompletedAt,
	}
}
