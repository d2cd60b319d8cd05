package rest

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/trust/verify"
)

var transactionRule = like("verifyTransaction")

// amount is a string or a number, kept digit for digit. The domain checks it.
type amount string

func (a *amount) UnmarshalJSON(raw []byte) error {
	*a = amount(bytes.Trim(raw, `"`))
	return nil
}

// verification is the body of /agent/verify.
type verification struct {
	DID       string `json:"did"`
	Nonce     string `json:"nonce"`
	Signature string `json:"signature"`
	Action    *struct {
		Permission string  `json:"permission"`
		Vertical   string  `json:"vertical"`
		Amount     *amount `json:"amount"`
		Currency   string  `json:"currency"`
		Country    string  `json:"country"`
		Address    *string `json:"address"`
	} `json:"action"`
	Credential      *json.RawMessage `json:"credential"`
	Principal       *string          `json:"principal"`
	MinScore        float64          `json:"min_score"`
	MinRootedScore  float64          `json:"min_rooted_score"`
	MinInteractions *int             `json:"min_interactions"`
}

func (v verification) transaction() verify.Transaction {
	a := v.Action
	return verify.Transaction{
		Agent: v.DID, Principal: v.Principal, Credential: *cmp.Or(v.Credential, new(json.RawMessage)),
		MinScore: v.MinScore, MinRootedScore: v.MinRootedScore, MinInteractions: *cmp.Or(v.MinInteractions, new(1)),
		Action: &verify.Action{
			Permission: a.Permission, Vertical: a.Vertical, Amount: (*string)(a.Amount), Currency: a.Currency, Country: a.Country, Address: a.Address,
		},
	}
}

// verifyAgent hands out a challenge, and then checks the answer to it.
func (s *Server) verifyAgent(ctx context.Context, c *call) (any, error) {
	var v verification
	if err := c.decodeStrictly(&v); err != nil {
		return nil, err
	}
	if err := require("did", v.DID != ""); err != nil {
		return nil, err
	}
	if v.Nonce == "" && v.Signature == "" {
		nonce, err := s.Verifier.IssueChallenge(ctx, v.DID)
		if err != nil {
			return nil, err
		}
		return object{"nonce": nonce.Nonce, "expires_at": nonce.ExpiresAt}, nil
	}
	if err := cmp.Or(require("nonce", v.Nonce != ""), require("signature", v.Signature != "")); err != nil {
		return nil, err
	}
	answer := verify.Answer{Nonce: v.Nonce, Signature: v.Signature}
	if v.Action != nil {
		return s.verifyTransaction(ctx, v.transaction(), answer)
	}
	// To ignore a condition would pass an agent that the verifier meant to refuse.
	if v != (verification{DID: v.DID, Nonce: v.Nonce, Signature: v.Signature}) {
		return nil, fault.Invalid("action", "a credential, a principal and minimums are conditions of an action; name the action too")
	}
	return verdict(s.Verifier.Identity(ctx, v.DID, answer))
}

func (s *Server) verifyTransaction(ctx context.Context, t verify.Transaction, answer verify.Answer) (any, error) {
	if err := s.Door.Charge(ctx, transactionRule.cost); err != nil {
		return nil, err
	}
	ctx, err := s.admit(ctx, transactionRule)
	if err != nil {
		return nil, err
	}
	return verdict(s.Verifier.Transaction(ctx, t, &answer))
}

func (s *Server) verifyCredential(ctx context.Context, c *call) (any, error) {
	var body struct {
		Credential *json.RawMessage `json:"credential"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	if err := require("credential", body.Credential != nil); err != nil {
		return nil, err
	}
	return verdict(s.Verifier.Credential(ctx, *body.Credential))
}

func verdict(v *verify.Verdict, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	reply := object{
		"verified": v.Verified, "failed_step": nil, "reason": v.Reason, "message": v.Message,
		"warnings": append([]string{}, v.Warnings...), "principal": v.Principal,
	}
	if v.FailedStep != nil {
		reply["failed_step"] = word(*v.FailedStep)
	}
	return reply, nil
}
