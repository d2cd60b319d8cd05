package protocol

import (
	"cmp"
	"time"

	"github.com/shopspring/decimal"
)

// An IPR (Interaction Proof Record) is an agent's signed word that it produced
// an output. Its methods describe the record as [Signer.Attest] or [ParseIPR]
// returned it.
type IPR struct {
	signed

	AgentDID        string
	OutputHash      Hash
	OutputType      string // prediction, recommendation, analysis, decision or other.
	SourceHashes    []Hash
	SourceRefs      []string        // URLs, which are never fetched.
	Confidence      decimal.Decimal // From 0 to 1.
	ConfidenceBasis string          // Empty, model_logprob, ensemble_agreement, historical_accuracy or manual.
	AAERef          *Hash           // The envelope under which the agent acted.
	ProducedAt      time.Time
	Signature       Signature
}

// Attest signs a record. AgentDID defaults to the signer, and Signature is ignored.
func (s Signer) Attest(r IPR) (*IPR, error) {
	if cmp.Or(r.AgentDID, s.DID) != s.DID {
		return nil, &FieldError{Field: "agent_did", Problem: "must be the signer's DID"}
	}
	record := map[string]any{
		"schema_version": schemaVersion,
		"agent_did":      s.DID,
		"output_hash":    r.OutputHash,
		"output_type":    r.OutputType,
		"confidence":     jsonNumber(r.Confidence),
		"produced_at":    jsonTime(r.ProducedAt),
	}
	putText(record, "confidence_basis", r.ConfidenceBasis)
	if len(r.SourceHashes) > 0 {
		record["source_hashes"] = r.SourceHashes
	}
	if len(r.SourceRefs) > 0 {
		record["source_refs"] = r.SourceRefs
	}
	if r.AAERef != nil {
		record["aae_ref"] = r.AAERef
	}
	raw, err := s.seal(record, "agent_signature", func(sig Signature) any { return jsonSignature(sig) })
	if err != nil {
		return nil, err
	}
	return ParseIPR(raw)
}

// ParseIPR reads a record. Ask [IPR.SignedBy] before believing it.
func ParseIPR(raw []byte) (*IPR, error) {
	content, root, err := parseSigned(raw, "agent_signature")
	if err != nil {
		return nil, err
	}
	iprKind.require(root)
	root.get("schema_version").text(maxName)
	r := &IPR{
		signed:     content,
		AgentDID:   root.get("agent_did").did(),
		OutputHash: root.get("output_hash").hash(),
		OutputType: root.get("output_type").oneOf("prediction", "recommendation", "analysis", "decision", "other"),
		Confidence: root.get("confidence").between(0, 1),
		AAERef:     optional(root.get("aae_ref"), field.hash),
		ProducedAt: root.get("produced_at").time(),
		Signature:  root.get("agent_signature").signature(),
	}
	if hashes := root.get("source_hashes"); hashes.present() {
		r.SourceHashes = listOf(hashes, 0, maxItems, field.hash)
	}
	if refs := root.get("source_refs"); refs.present() {
		r.SourceRefs = listOf(refs, 0, maxItems, func(ref field) string { return ref.text(maxProse) })
	}
	if basis := root.get("confidence_basis"); basis.present() {
		r.ConfidenceBasis = basis.oneOf("model_logprob", "ensemble_agreement", "historical_accuracy", "manual")
	}
	if err := root.err(); err != nil {
		return nil, err
	}
	return r, nil
}

// SignedBy reports whether the record carries this key's signature.
func (r *IPR) SignedBy(key PublicKey) bool { return key.Verify(r.payload, r.Signature) }
