package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"

	"github.com/gowebpki/jcs"
)

const schemaVersion = "1.0"

var knownVersion = regexp.MustCompile(`^1(\.[0-9]+){0,2}$`)

var errNotObject = errors.New("invalid document: it must be a JSON object")

// signed is a JSON object in which one member, the seal, holds signatures of all
// the others.
type signed struct {
	raw, payload []byte
}

// Bytes returns the document exactly as it was received, unknown fields included.
func (s signed) Bytes() json.RawMessage { return bytes.Clone(s.raw) }

// Payload returns the bytes that are signed: the canonical form of the document
// without the member that holds its signatures.
func (s signed) Payload() []byte { return bytes.Clone(s.payload) }

// Hash returns the hash of the payload, which signatures do not change.
func (s signed) Hash() Hash { return HashOf(s.payload) }

// MarshalJSON writes the document as it was received.
func (s signed) MarshalJSON() ([]byte, error) { return s.Bytes().MarshalJSON() }

// parseSigned also returns the document's fields. They are decoded from the
// canonical form, so a number means what was signed and not what was written.
func parseSigned(raw []byte, seal string) (signed, field, error) {
	canonical, err := Canonicalize(raw)
	if err != nil {
		return signed{}, field{}, err
	}
	var object map[string]any
	decoder := json.NewDecoder(bytes.NewReader(canonical))
	decoder.UseNumber()
	if decoder.Decode(&object) != nil || object == nil {
		return signed{}, field{}, errNotObject
	}
	payload, err := payloadOf(canonical, seal)
	if err != nil {
		return signed{}, field{}, err
	}
	root := newField(object)
	if version := root.get("schema_version"); version.present() {
		version.matching(knownVersion, `a version of the form "1.x"`)
	}
	return signed{raw: bytes.Clone(raw), payload: payload}, root, root.err()
}

func payloadOf(raw []byte, seal string) ([]byte, error) {
	rest, err := amend(raw, map[string]any{seal: nil})
	if err != nil {
		return nil, err
	}
	return jcs.Transform(rest)
}

// amend sets members of a JSON object, or removes those whose change is nil. The
// other values keep their spelling.
func amend(raw []byte, changes map[string]any) ([]byte, error) {
	var members map[string]json.RawMessage
	if json.Unmarshal(raw, &members) != nil || members == nil {
		return nil, errNotObject
	}
	object := make(map[string]any, len(members))
	for name, value := range members {
		object[name] = value
	}
	for name, value := range changes {
		if object[name] = value; value == nil {
			delete(object, name)
		}
	}
	return encode(object)
}

func encode(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return nil, fmt.Errorf("invalid document: %w", err)
	}
	return bytes.TrimSpace(out.Bytes()), nil
}

// putText adds a member that is left out when empty.
func putText(object map[string]any, name, text string) {
	if text != "" {
		object[name] = text
	}
}
