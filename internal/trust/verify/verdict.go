// Package verify runs MolTrust's verification flows. Each is a fixed sequence of
// steps that stops at the first failure and names it.
//
// A failed step travels as an error, so that flows nest and return early like
// any Go code, and becomes a [Verdict] at the package's edge. Documents are
// always verified from their signed bytes, never from the columns beside them.
package verify

import (
	"errors"
	"fmt"

	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Step is one check of a flow.
type Step string

// The steps. The schema says what each checks.
const (
	DIDFormat     Step = "DID_FORMAT"
	DIDResolution Step = "DID_RESOLUTION"
	KeyBinding    Step = "KEY_BINDING"
	Challenge     Step = "CHALLENGE"
	Liveness      Step = "LIVENESS"
	State         Step = "STATE"
	Schema        Step = "SCHEMA"
	Credential    Step = "CREDENTIAL"
	Signature     Step = "SIGNATURE"
	Expiration    Step = "EXPIRATION"
	Revocation    Step = "REVOCATION"
	Authority     Step = "AUTHORITY"
	Permission    Step = "PERMISSION"
	Scope         Step = "SCOPE"
	Delegation    Step = "DELEGATION"
	TrustScore    Step = "TRUST_SCORE"
	Interactions  Step = "INTERACTIONS"
	Endorsements  Step = "ENDORSEMENTS"
	Violations    Step = "VIOLATIONS"
	RateLimit     Step = "RATE_LIMIT"
	Participants  Step = "PARTICIPANTS"
	Timeliness    Step = "TIMELINESS"
	Evidence      Step = "EVIDENCE"
	Uniqueness    Step = "UNIQUENESS"
	Anchor        Step = "ANCHOR"
)

// Verifier runs the flows. Anyone may ask it, and only a passed transaction
// leaves a trace.
type Verifier struct {
	DB        *store.DB
	Agents    *agent.Registry
	Vault     *credentials.Vault
	Lifecycle *lifecycle.Keeper
	Anchors   *anchor.Ledger
}

// Verdict is the outcome of a flow.
type Verdict struct {
	Verified        bool
	FailedStep      *Step
	Reason, Message *string
	Warnings        []string
	Principal       *string
}

// close ends the verdict with the flow's result. Any error but a failed step
// means that there is no verdict.
func (v *Verdict) close(err error) (*Verdict, error) {
	if failed, ok := errors.AsType[*failure](err); ok {
		v.FailedStep, v.Reason, v.Message = &failed.step, &failed.reason, &failed.message
		return v, nil
	}
	v.Verified = err == nil
	return v, err
}

type failure struct {
	step            Step
	reason, message string
}

func (f *failure) Error() string { return f.message }

func fail(step Step, reason, format string, args ...any) error {
	return &failure{step, reason, fmt.Sprintf(format, args...)}
}

func failIf(step Step, refusal *protocol.Refusal) error {
	if refusal == nil {
		return nil
	}
	return &failure{step, refusal.Reason, refusal.Message}
}

// parse fails the schema step for a document that is malformed.
func parse[T any](document []byte, parser func([]byte) (*T, error)) (*T, error) {
	parsed, err := agent.ParseDocument("document", document, parser)
	if err != nil {
		return nil, fail(Schema, "schema_invalid", "%v", err)
	}
	return parsed, nil
}
