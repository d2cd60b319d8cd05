package protocol

import (
	"cmp"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
)

// Severity is how grave a [Violation] is.
type Severity string

// The severities, from the mildest.
const (
	SeverityLow      Severity = "low"
	SeverityMedium   Severity = "medium"
	SeverityHigh     Severity = "high"
	SeverityCritical Severity = "critical"
)

var penalties = map[Severity]struct{ least, most int64 }{
	SeverityLow:      {1, 5},
	SeverityMedium:   {5, 15},
	SeverityHigh:     {15, 30},
	SeverityCritical: {30, 50},
}

// Range returns the least and the most that a violation of this severity costs.
func (s Severity) Range() (least, most decimal.Decimal, known bool) {
	penalty, known := penalties[s]
	return decimal.NewFromInt(penalty.least), decimal.NewFromInt(penalty.most), known
}

// A Violation is a registry's record that an agent broke the rules.
type Violation struct {
	ID          string // A UUID.
	AgentDID    string
	Type        string // Such as "sybil_detected". At most 128 characters.
	Severity    Severity
	Evidence    *Hash
	Description string          // At most 2,000 characters.
	Penalty     decimal.Decimal // Within the severity's range.
	RecordedAt  time.Time
	RecordedBy  string
}

// SignViolation signs a record, or returns the [*FieldError] that
// [ParseViolation] would. ID defaults to a new UUID and RecordedBy to the signer.
func (s Signer) SignViolation(v Violation) (*Document, error) {
	record := map[string]any{
		"schema_version": schemaVersion,
		"violation_id":   cmp.Or(v.ID, uuid.NewString()),
		"agent_did":      v.AgentDID,
		"violation_type": v.Type,
		"severity":       v.Severity,
		"description":    v.Description,
		"penalty":        jsonNumber(v.Penalty),
		"recorded_at":    jsonTime(v.RecordedAt),
		"recorded_by":    cmp.Or(v.RecordedBy, s.DID),
	}
	if v.Evidence != nil {
		record["evidence_hash"] = v.Evidence
	}
	raw, err := s.withProof(record, v.RecordedAt)
	if err != nil {
		return nil, err
	}
	_, document, err := ParseViolation(raw)
	return document, err
}

// ParseViolation reads a record. Check that the document is [Document.SignedBy]
// the registry before believing it.
func ParseViolation(raw []byte) (*Violation, *Document, error) {
	document, root, err := parseDocument(raw)
	if err != nil {
		return nil, nil, err
	}
	violationKind.require(root)
	severity := Severity(root.get("severity").oneOf("low", "medium", "high", "critical"))
	v := &Violation{
		ID:          root.get("violation_id").uuid(),
		AgentDID:    root.get("agent_did").did(),
		Type:        root.get("violation_type").text(maxName),
		Severity:    severity,
		Evidence:    optional(root.get("evidence_hash"), field.hash),
		Description: root.get("description").prose(maxProse),
		Penalty:     root.get("penalty").between(penalties[severity].least, penalties[severity].most),
		RecordedAt:  root.get("recorded_at").time(),
		RecordedBy:  root.get("recorded_by").did(),
	}
	document.requireSigner(root, v.RecordedBy)
	if err := root.err(); err != nil {
		return nil, nil, err
	}
	return v, document, nil
}
