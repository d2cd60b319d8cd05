package verify

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/challenge"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	nonceLifetime  = 5 * time.Minute
	livenessPeriod = 365 * 24 * time.Hour
)

// Nonce is a challenge to one agent.
type Nonce struct {
	Nonce     string
	ExpiresAt time.Time
}

// Answer is an agent's signature of a nonce.
type Answer struct {
	Nonce     string
	Signature string
}

// IssueChallenge returns a nonce that proves this agent's key, once.
func (v *Verifier) IssueChallenge(ctx context.Context, ref string) (*Nonce, error) {
	a, err := v.Agents.Require(ctx, "agent", ref)
	if err != nil {
		return nil, err
	}
	raw := make([]byte, 32)
	for signable := false; !signable; signable = protocol.SignableNonce(raw) {
		_, _ = rand.Read(raw) // It never fails.
	}
	nonce := &Nonce{Nonce: hex.EncodeToString(raw), ExpiresAt: v.DB.Now().Add(nonceLifetime)}
	return nonce, v.DB.Ent(ctx).Challenge.Create().SetSecretHash(nonceHash(a, raw)).SetExpiresAt(nonce.ExpiresAt).Exec(ctx)
}

func nonceHash(a *ent.Agent, nonce []byte) []byte {
	return secret.Hash("identity:" + a.Did + ":" + hex.EncodeToString(nonce))
}

// Identity is the flow of section 3.1.
func (v *Verifier) Identity(ctx context.Context, ref string, answer Answer) (*Verdict, error) {
	_, err := v.identify(ctx, ref, &answer)
	return new(Verdict).close(err)
}

// identify skips the challenge if there is no answer, which makes a dry run.
func (v *Verifier) identify(ctx context.Context, ref string, answer *Answer) (*ent.Agent, error) {
	a, err := v.resolve(ctx, ref)
	if err != nil {
		return nil, err
	}
	documents, err := v.Agents.Documents(ctx, []uuid.UUID{a.ID})
	if err != nil {
		return nil, err
	}
	document := documents[a.ID]
	key, err := document.Key()
	if err := cmp.Or(err, document.Validate()); err != nil {
		return nil, fail(KeyBinding, "key_binding_invalid", "%v", err)
	}
	if answer != nil {
		if err := v.spendNonce(ctx, a, key, *answer); err != nil {
			return nil, err
		}
	}
	if v.DB.Now().Sub(document.Updated) > livenessPeriod {
		return nil, fail(Liveness, "document_stale", "the DID document is over 365 days old; the agent renews it with confirmIdentity")
	}
	return a, nil
}

func (v *Verifier) resolve(ctx context.Context, ref string) (*ent.Agent, error) {
	a, err := v.Agents.Find(ctx, "agent", ref)
	switch {
	case fault.Is(err, fault.CodeBadUserInput):
		return nil, fail(DIDFormat, "did_invalid", "%v", err)
	case err != nil:
		return nil, err
	case a == nil:
		return nil, fail(DIDResolution, "did_unknown", "no agent on this server has that DID, fingerprint or key")
	case a.State == entagent.StateDeactivated:
		return nil, fail(DIDResolution, "deactivated", "%s is deactivated", a.Did)
	}
	return a, checkIncluded(a)
}

func checkIncluded(a *ent.Agent) error {
	if a.Excluded {
		return fail(State, "excluded", "a vote has excluded %s", a.Did)
	}
	return nil
}

// spendNonce uses the nonce up only for a good signature, so that a stranger's
// wrong guess costs the agent nothing.
func (v *Verifier) spendNonce(ctx context.Context, a *ent.Agent, key protocol.PublicKey, answer Answer) error {
	nonce, err := hex.DecodeString(answer.Nonce)
	if err != nil || len(nonce) != 32 {
		return fail(Challenge, "nonce_invalid", "the nonce must be the 64 hex characters that issueChallenge returned")
	}
	if signature, err := protocol.ParseSignature(answer.Signature); err != nil || !key.Verify(nonce, signature) {
		return fail(Challenge, "signature_invalid", "that is not the signature of the nonce's 32 bytes by the agent's current key")
	}
	spent, err := v.DB.Ent(ctx).Challenge.Delete().Where(challenge.SecretHash(nonceHash(a, nonce)), challenge.ExpiresAtGT(v.DB.Now())).Exec(ctx)
	if err == nil && spent == 0 {
		return fail(Challenge, "nonce_invalid", "the nonce was not issued for this agent, has been used, or is over five minutes old")
	}
	return err
}

func checkState(a *ent.Agent) error {
	if agent.IsRestricted(a) {
		return fail(State, strings.ToLower(string(a.State)), "%s is %s", a.Did, a.State)
	}
	return nil
}
