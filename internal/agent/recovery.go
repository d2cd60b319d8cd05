package agent

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/agentkey"
	"github.com/exuvia-dev/exuvia/ent/challenge"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

const challengeLifetime = 5 * time.Minute

// Challenge is a text to sign, once.
type Challenge struct {
	Challenge string
	ExpiresAt time.Time
}

// Recovery is the end of a recovery.
type Recovery struct {
	*Enrolment
	KratosRecovery *ory.Recovery
}

// RequestRecovery returns a challenge for the key. It never looks the key up,
// so its answer can't differ for one that is unknown.
func (r *Registry) RequestRecovery(ctx context.Context, publicKey string) (*Challenge, error) {
	key, err := parseKey("publicKey", publicKey)
	if err != nil {
		return nil, err
	}
	var nonce [32]byte
	_, _ = rand.Read(nonce[:]) // It never fails.
	c := &Challenge{Challenge: protocol.RecoveryChallenge(key, nonce), ExpiresAt: r.DB.Now().Add(challengeLifetime)}
	return c, r.DB.Ent(ctx).Challenge.Create().SetSecretHash(secret.Hash(c.Challenge)).SetExpiresAt(c.ExpiresAt).Exec(ctx)
}

// Recover gives the holder of an agent's current key new client credentials,
// and evicts everyone who holds the old ones, their tokens or an API key.
func (r *Registry) Recover(ctx context.Context, challengeText, signatureText string) (*Recovery, error) {
	key, err := protocol.ParseRecoveryChallenge(challengeText)
	if err != nil {
		return nil, fault.Invalid("challenge", "%v", err)
	}
	signature, err := ParseSignature("signature", signatureText)
	if err != nil {
		return nil, err
	}
	if !key.Verify([]byte(challengeText), signature) {
		return nil, recoveryRefused()
	}
	enrolled, err := store.InTx(caller.With(ctx, caller.Caller{}), r.DB, func(ctx context.Context) (*Enrolment, error) {
		a, err := r.answerChallenge(ctx, challengeText, key)
		if err != nil {
			return nil, err
		}
		enrolled, err := r.replaceClient(ctx, a, audit.AgentRecovered)
		if err != nil {
			return nil, err
		}
		return enrolled, r.Authority.RevokeAPIKeys(ctx, a.ID)
	})
	if err != nil {
		return nil, err
	}
	// Evicting a thief can't wait for Kratos, so its code is a bonus.
	code, err := r.Directory.RecoveryCode(ctx, enrolled.Agent.ID)
	if err != nil {
		r.Logger.WarnContext(ctx, "an agent recovered without a Kratos code", "error", err)
	}
	return &Recovery{Enrolment: enrolled, KratosRecovery: code}, nil
}

func (r *Registry) answerChallenge(ctx context.Context, text string, key protocol.PublicKey) (*ent.Agent, error) {
	spent, err := r.DB.Ent(ctx).Challenge.Delete().
		Where(challenge.SecretHash(secret.Hash(text)), challenge.ExpiresAtGT(r.DB.Now())).Exec(ctx)
	if err != nil {
		return nil, err
	}
	a, err := r.hold(ctx, agent.And(agent.HasKeysWith(agentkey.PublicKey(key.String())), agent.PublicKey(key.String()),
		agent.StateNEQ(agent.StateDeactivated)))
	if spent == 0 || ent.IsNotFound(err) {
		return nil, recoveryRefused()
	}
	return a, err
}

func recoveryRefused() error {
	return fault.Unauthenticated("recovery failed: sign a fresh challenge, within five minutes, with a registered agent's current key").
		Because("RECOVERY_REFUSED")
}

// ForgetExpired deletes the challenges that can no longer be answered.
func (r *Registry) ForgetExpired(ctx context.Context) error {
	_, err := r.DB.Ent(ctx).Challenge.Delete().Where(challenge.ExpiresAtLTE(r.DB.Now())).Exec(ctx)
	return err
}
