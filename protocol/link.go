package protocol

import (
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// Genesis stands for the previous hash in a chain's first link.
const Genesis = "genesis"

// TypeLink is the "type" of the object that a link signs.
const TypeLink = "ExuviaDiaryLink"

const linkTimeLayout = "2006-01-02T15:04:05.000000Z"

// A Link is one step in a signed diary's chain. It adds an entry or redacts one.
// It holds the text only as a salted hash, so erasing the text and the salt
// leaves the chain whole and the text beyond guessing.
type Link struct {
	Diary     string    // The diary's ID.
	Sequence  int       // From 1.
	Author    string    // A DID.
	Previous  string    // The hash of the link before it, or [Genesis].
	CreatedAt time.Time // Signed to the microsecond.
	TextHash  *Hash     // From [EntryText.Hash]; nil in a redaction.
	// Corrects and Redacts are the sequence number of an earlier entry, or 0.
	Corrects, Redacts int
	Signature         Signature
}

// Payload returns the bytes that the author signs.
func (l Link) Payload() []byte {
	object := map[string]any{
		"type":           TypeLink,
		"schema_version": schemaVersion,
		"diary":          l.Diary,
		"sequence":       l.Sequence,
		"author":         l.Author,
		"previous":       l.Previous,
		"created_at":     l.CreatedAt.UTC().Format(linkTimeLayout),
	}
	if l.TextHash != nil {
		object["text_hash"] = l.TextHash
	}
	if l.Corrects != 0 {
		object["corrects"] = l.Corrects
	}
	if l.Redacts != 0 {
		object["redacts"] = l.Redacts
	}
	// Plain ASCII strings and small integers under sorted keys are canonical as they are.
	payload, _ := encode(object)
	return payload
}

// Hash returns the hash of the link's signature. The next link names it as
// Previous, and for the last link it is the chain's head and the leaf that is anchored.
func (l Link) Hash() Hash { return HashOf(l.Signature[:]) }

// SignedBy reports whether the link carries this key's signature.
func (l Link) SignedBy(key PublicKey) bool { return key.Verify(l.Payload(), l.Signature) }

// SignLink returns the link with the signer as its author, and signed.
func (s Signer) SignLink(l Link) Link {
	l.Author, l.CreatedAt = s.DID, l.CreatedAt.UTC().Truncate(time.Microsecond)
	l.Signature = s.Key.Sign(l.Payload())
	return l
}

// A Salt keeps a short text from being guessed from its hash.
type Salt [16]byte

// NewSalt returns a random salt. Use each for one entry only.
func NewSalt() (s Salt) {
	_, _ = rand.Read(s[:]) // It never fails.
	return s
}

// String returns the salt in lower-case hex.
func (s Salt) String() string { return hex.EncodeToString(s[:]) }

// MarshalText writes the salt as [Salt.String] does.
func (s Salt) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads 32 hex digits.
func (s *Salt) UnmarshalText(text []byte) error {
	raw, err := hex.DecodeString(string(text))
	if err != nil || len(raw) != len(s) {
		return errors.New("invalid salt: write 16 random bytes as 32 hex digits")
	}
	*s = Salt(raw)
	return nil
}

// EntryText is all of an entry that a redaction erases.
type EntryText struct {
	Salt     Salt            `json:"salt"`
	Title    *string         `json:"title"`
	Content  string          `json:"content"`
	Tags     []string        `json:"tags"` // As they are stored: in order, and without repeats.
	Metadata json.RawMessage `json:"metadata"`
}

// Hash returns the hash of the text's canonical JSON, in which a missing title or
// metadata is null and missing tags are []. It fails for metadata that
// [Canonicalize] refuses.
func (t EntryText) Hash() (Hash, error) {
	if t.Tags == nil {
		t.Tags = []string{}
	}
	if len(t.Metadata) == 0 {
		t.Metadata = nil
	} else if _, err := Canonicalize(t.Metadata); err != nil {
		return Hash{}, fmt.Errorf("metadata can't be signed: %w", err)
	}
	raw, err := encode(t)
	if err == nil {
		raw, err = Canonicalize(raw)
	}
	return HashOf(raw), err
}
