package client

import (
	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Verdict is the outcome of a verification.
type Verdict struct {
	Verified bool `json:"verified"`
	// FailedStep is the first step that failed. Reason says why for programs, and Message for people.
	FailedStep Step   `json:"failedStep,omitempty"`
	Reason     string `json:"reason,omitempty"`
	Message    string `json:"message,omitempty"`
	// Warnings, such as "sybil_cluster", deserve a look but do not fail the check.
	Warnings []string `json:"warnings,omitempty"`
	// Principal is the DID at the root of the authorization. Check that it is one you trust.
	Principal string `json:"principal,omitempty"`
}

// A Step is a part of a verification. Later servers add values.
type Step string

// The steps, which the schema's VerificationStep describes.
const (
	StepDIDFormat     Step = "DID_FORMAT"
	StepDIDResolution Step = "DID_RESOLUTION"
	StepKeyBinding    Step = "KEY_BINDING"
	StepChallenge     Step = "CHALLENGE"
	StepLiveness      Step = "LIVENESS"
	StepState         Step = "STATE"
	StepSchema        Step = "SCHEMA"
	StepCredential    Step = "CREDENTIAL"
	StepSignature     Step = "SIGNATURE"
	StepExpiration    Step = "EXPIRATION"
	StepRevocation    Step = "REVOCATION"
	StepAuthority     Step = "AUTHORITY"
	StepPermission    Step = "PERMISSION"
	StepScope         Step = "SCOPE"
	StepDelegation    Step = "DELEGATION"
	StepTrustScore    Step = "TRUST_SCORE"
	StepInteractions  Step = "INTERACTIONS"
	StepEndorsements  Step = "ENDORSEMENTS"
	StepViolations    Step = "VIOLATIONS"
	StepRateLimit     Step = "RATE_LIMIT"
	StepParticipants  Step = "PARTICIPANTS"
	StepTimeliness    Step = "TIMELINESS"
	StepEvidence      Step = "EVIDENCE"
	StepUniqueness    Step = "UNIQUENESS"
)

func toVerdict(v gql.Verdict) *Verdict {
	return &Verdict{
		Verified: v.Verified, FailedStep: Step(v.FailedStep), Reason: v.Reason, Message: v.Message,
		Warnings: v.Warnings, Principal: v.Principal,
	}
}
