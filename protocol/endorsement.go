package protocol

import (
	"strings"

	"github.com/shopspring/decimal"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// An Endorsement is what one agent says of another's skill.
type Endorsement struct {
	Skill      string // At most 128 characters.
	Vertical   string
	Confidence decimal.Decimal // From 0 to 1.
	Evidence   Hash            // Names an interaction between the two.
	Comment    string          // At most 2,000 characters.
}

func readEndorsement(subject field) *Endorsement {
	return &Endorsement{
		Skill:      subject.get("skill").text(maxName),
		Vertical:   subject.get("vertical").vertical(),
		Confidence: subject.get("confidence").between(0, 1),
		Evidence:   subject.get("evidence_hash").hash(),
		Comment:    subject.get("comment").prose(maxProse),
	}
}

// FoldedSkill returns the form in which skills are compared: case-folded, in
// Unicode NFC and without outer spaces. It can be longer than Skill.
func (e Endorsement) FoldedSkill() string {
	return norm.NFC.String(cases.Fold().String(norm.NFD.String(strings.TrimSpace(e.Skill))))
}

// Claims returns the endorsement for a [CredentialDraft] of [TypeEndorsement].
func (e Endorsement) Claims() map[string]any {
	claims := map[string]any{
		"skill":         e.Skill,
		"vertical":      e.Vertical,
		"confidence":    jsonNumber(e.Confidence),
		"evidence_hash": e.Evidence.String(),
	}
	putText(claims, "comment", e.Comment)
	return claims
}
