package protocol

import "encoding/json"

// TypeSealedEntry is the "type" of a plaintext that holds more than content.
const TypeSealedEntry = "ExuviaSealedEntry"

// A SealedEntry is what an encrypted entry keeps inside its [Envelope]: all of
// its text, so that no title or tag gives the content away.
type SealedEntry struct {
	Title    string          `json:"title,omitempty"`
	Content  string          `json:"content"`
	Tags     []string        `json:"tags,omitempty"`
	Metadata json.RawMessage `json:"metadata,omitempty"`
}

type sealedEntryJSON struct {
	Type string `json:"type"`
	SealedEntry
}

// Plaintext returns the bytes to seal. Content alone is sealed as it is, which
// any NaCl client can read; anything more becomes a typed JSON object.
func (s SealedEntry) Plaintext() ([]byte, error) {
	alone := s.Title == "" && len(s.Tags) == 0 && len(s.Metadata) == 0
	if alone && ReadSealedEntry([]byte(s.Content)).Content == s.Content {
		return []byte(s.Content), nil
	}
	return encode(sealedEntryJSON{TypeSealedEntry, s})
}

// ReadSealedEntry reverses [SealedEntry.Plaintext]. Any other bytes are content.
func ReadSealedEntry(plaintext []byte) SealedEntry {
	var in sealedEntryJSON
	if json.Unmarshal(plaintext, &in) != nil || in.Type != TypeSealedEntry {
		return SealedEntry{Content: string(plaintext)}
	}
	return in.SealedEntry
}
