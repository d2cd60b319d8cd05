package protocol

import (
	"cmp"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
)

// What a [Policy] can ask for when it is breached.
const (
	ActionSuspend = "suspend"
	ActionRevoke  = "revoke"
	ActionNotify  = "notify"
)

const (
	onScoreChange = "trust_score_change"
	onViolation   = "violation_recorded"
)

// A Policy tells the registry what to do when an envelope's agent falls below a
// trust score.
type Policy struct {
	MinimumScore decimal.Decimal // From 0 to 100.

	// OnScoreChange and OnViolation say when the score is checked. An envelope
	// that names neither means both.
	OnScoreChange, OnViolation bool

	Action string // ActionSuspend, ActionRevoke or ActionNotify.
}

// An EnvelopeDraft is an Agent Authorization Envelope before its principal has
// signed it.
type EnvelopeDraft struct {
	ID        string    // By default, a new UUID.
	Subject   string    // The agent's DID.
	IssuedAt  time.Time // By default, now.
	ExpiresAt time.Time // By default, the standard lifetime later.

	Grant       Grant // It has no Parent, and a DelegationDepth of 0 or 1.
	Constraints Constraints
	Policy      *Policy
}

// Authorize signs an envelope, with the signer as its principal.
func (s Signer) Authorize(draft EnvelopeDraft) (*Credential, error) {
	if g := draft.Grant; g.Parent != nil || g.DelegationDepth < 0 || g.DelegationDepth > 1 {
		return nil, &FieldError{Field: "scope", Problem: "cannot have a parent, or a delegation depth other than 0 or 1; issue an " + TypeAuthorization}
	}
	issued, expires := validity(TypeEnvelope, draft.IssuedAt, draft.ExpiresAt)
	constraints, rates := draft.Constraints.members()
	envelope := map[string]any{
		"schema_version": schemaVersion,
		"envelope_id":    cmp.Or(draft.ID, uuid.NewString()),
		"principal_did":  s.DID,
		"agent_did":      draft.Subject,
		"issued_at":      jsonTime(issued),
		"expires_at":     jsonTime(expires),
		"scope":          draft.Grant.scope(rates),
	}
	if len(constraints) > 0 {
		envelope["constraints"] = constraints
	}
	if draft.Policy != nil {
		envelope["caep_policy"] = draft.Policy.members()
	}
	return s.signCredential(envelope, issued)
}

func (g Grant) scope(rates map[string]any) map[string]any {
	scope := map[string]any{
		"permissions":        g.Permissions,
		"verticals":          g.verticals(),
		"delegation_allowed": g.DelegationDepth > 0,
	}
	putText(scope, "currency", g.Currency)
	if g.MaxValue != nil {
		scope["max_transaction_value"] = jsonNumber(*g.MaxValue)
	}
	if len(rates) > 0 {
		scope["rate_limits"] = rates
	}
	return scope
}

func (p Policy) members() map[string]any {
	var events []string
	if p.OnScoreChange || !p.OnViolation {
		events = append(events, onScoreChange)
	}
	if p.OnViolation || !p.OnScoreChange {
		events = append(events, onViolation)
	}
	return map[string]any{
		"trust_score_minimum": jsonNumber(p.MinimumScore),
		"reevaluate_on":       events,
		"action_on_breach":    p.Action,
	}
}

func (c *Credential) readEnvelope(root field) {
	envelopeKind.require(root)
	c.Type = TypeEnvelope
	c.readID(root.get("envelope_id"))
	c.Issuer = root.get("principal_did").did()
	c.Subject = root.get("agent_did").did()
	c.readDates(root.get("issued_at"), root.get("expires_at"))
	scope := root.get("scope")
	c.Grant = readScope(scope)
	c.Constraints = readConstraints(root.get("constraints"), scope.get("rate_limits"))
	c.Policy = optional(root.get("caep_policy"), readPolicy)
}

func readScope(scope field) *Grant {
	g := &Grant{
		Permissions: listOf(scope.get("permissions"), 1, maxItems, field.permission),
		Verticals:   listOf(scope.get("verticals"), 1, maxItems, field.vertical),
		MaxValue:    optional(scope.get("max_transaction_value"), field.amount),
		Currency:    scope.get("currency").currency(),
	}
	if allowed := scope.get("delegation_allowed"); allowed.present() && allowed.boolean() {
		g.DelegationDepth = 1
	}
	return g
}

func readPolicy(f field) Policy {
	events := []string{onScoreChange, onViolation}
	if listed := f.get("reevaluate_on"); listed.present() {
		events = listOf(listed, 1, maxItems, func(event field) string { return event.oneOf(onScoreChange, onViolation) })
	}
	return Policy{
		MinimumScore:  f.get("trust_score_minimum").between(0, 100),
		OnScoreChange: slices.Contains(events, onScoreChange),
		OnViolation:   slices.Contains(events, onViolation),
		Action:        f.get("action_on_breach").oneOf(ActionSuspend, ActionRevoke, ActionNotify),
	}
}
