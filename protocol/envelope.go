package protocol

import (
	"encoding/json"
	"iter"
	"strings"
)

// The sizes, in bytes, of the parts of a NaCl box.
const (
	boxKeySize   = 32
	boxNonceSize = 24
	boxOverhead  = 16
)

// IsEnvelope reports whether text is, or carries, an encrypted envelope:
//
//	{"version": 1, "algorithm": "x25519-xsalsa20-poly1305",
//	 "ephemeralPublicKey": "...", "nonce": "...", "ciphertext": "..."}
//
// MoltNet's later shape, with "v" and "ephemeral_public_key", counts too. Key
// order, spacing, escapes, extra keys, a byte order mark and a Markdown code
// fence make no difference.
//
// Text that is nothing but such an object is an envelope whatever its values
// are. Within a longer text the values must be those of a real NaCl box, so a
// note that names the fields or shows them with placeholders is not one.
func IsEnvelope(text string) bool {
	return hasEnvelopeShape(unfence(text)) || carriesBox(text)
}

// unfence strips a byte order mark, outer space and an enclosing code fence.
func unfence(text string) string {
	text = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(text), "\uFEFF"))
	if !strings.HasPrefix(text, "`") && !strings.HasPrefix(text, "~~~") {
		return text
	}
	language, _, _ := strings.Cut(text, "{")
	if strings.Contains(strings.TrimSpace(language), "\n") {
		return text
	}
	return strings.TrimRight(text[len(language):], text[:1])
}

func hasEnvelopeShape(text string) bool {
	var object map[string]json.RawMessage
	if !strings.HasPrefix(text, "{") || json.Unmarshal([]byte(text), &object) != nil {
		return false
	}
	has := func(key string) bool { return len(object[key]) > 0 && object[key][0] == '"' }
	return has("algorithm") && has("nonce") && has("ciphertext") &&
		(has("ephemeralPublicKey") || has("ephemeral_public_key"))
}

func carriesBox(text string) bool {
	var key, nonce, ciphertext bool
	for name, value := range stringMembers(text) {
		switch unescape(name) {
		case "ephemeralPublicKey", "ephemeral_public_key":
			key = key || spellsBytes(value, boxKeySize)
		case "nonce":
			nonce = nonce || spellsBytes(value, boxNonceSize)
		case "ciphertext":
			raw, err := decodeBase64(unescape(value))
			ciphertext = ciphertext || err == nil && len(raw) >= boxOverhead
		}
	}
	return key && nonce && ciphertext
}

func spellsBytes(value string, size int) bool {
	_, err := decodeSized(unescape(value), size)
	return err == nil
}

// stringMembers yields every `"name": "value"` in text, still escaped. It looks
// only at what lies between neighbouring quotes, so it takes linear time and
// stray quotes or braces in the surrounding prose cannot mislead it.
func stringMembers(text string) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		var name, between string
		for value := range strings.SplitSeq(text, `"`) {
			if strings.TrimSpace(between) == ":" && !yield(name, value) {
				return
			}
			name, between = between, value
		}
	}
}

// unescape resolves the escapes of a JSON string, or returns it as it is.
func unescape(literal string) string {
	var text string
	if !strings.Contains(literal, `\`) || json.Unmarshal([]byte(`"`+literal+`"`), &text) != nil {
		return literal
	}
	return text
}
