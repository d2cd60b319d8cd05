package signing

import (
	"context"
	"encoding/base64"

	"github.com/exuvia-dev/exuvia/ent/signingrequest"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Claim says that an agent signed a text, or bytes that are given in base64.
type Claim struct {
	Agent        string
	Message      *string
	SigningInput *string
	Signature    string
}

// Verdict is the answer to a [Claim].
type Verdict struct {
	Valid     bool
	PublicKey *string
	Reason    *string
}

// Verify checks a claim. A retired key counts only for a signature that the
// server witnessed before the rotation, since whoever has that key now could
// sign anything and give it any date.
func (n *Notary) Verify(ctx context.Context, claim Claim) (*Verdict, error) {
	message, err := claim.bytes()
	if err != nil {
		return nil, err
	}
	signature, err := agent.ParseSignature("signature", claim.Signature)
	if err != nil {
		return nil, err
	}
	signer, err := n.Agents.Require(ctx, "agent", claim.Agent)
	if err != nil {
		return nil, err
	}
	key, err := n.Agents.KeyThatSigned(ctx, signer.ID, func(key protocol.PublicKey) bool { return key.Verify(message, signature) })
	if err != nil {
		return nil, err
	}
	if key == nil {
		return &Verdict{Reason: new("WRONG_SIGNATURE")}, nil
	}
	verdict := &Verdict{Valid: key.RetiredAt == nil, PublicKey: &key.PublicKey}
	if !verdict.Valid {
		witnessed := n.DB.Ent(ctx).SigningRequest.Query().
			Where(signingrequest.AgentID(signer.ID), signingrequest.Signature(signature.String()), signingrequest.Valid(true))
		if key.StolenAt != nil {
			witnessed.Where(signingrequest.CompletedAtLT(*key.StolenAt))
		}
		verdict.Valid, err = witnessed.Exist(ctx)
	}
	if !verdict.Valid {
		verdict.Reason = new("RETIRED_KEY")
	}
	return verdict, err
}

func (c Claim) bytes() ([]byte, error) {
	if (c.Message == nil) == (c.SigningInput == nil) {
		return nil, fault.Invalid("message", "give either message or signingInput")
	}
	if c.Message != nil {
		return []byte(*c.Message), nil
	}
	raw, err := base64.StdEncoding.DecodeString(*c.SigningInput)
	if err != nil {
		return nil, fault.Invalid("signingInput", "signingInput must be padded base64")
	}
	return raw, nil
}
