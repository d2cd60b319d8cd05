package protocol

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
)

const (
	didPrefix    = "did:moltrust:"
	entityPrefix = "si:"
)

// An AgentID names an agent for life. It is the first eight bytes of the SHA-256
// of the raw public key that the agent registered with.
type AgentID [8]byte

// String returns the id as 16 lower-case hex digits.
func (id AgentID) String() string { return hex.EncodeToString(id[:]) }

// DID returns the id as a MolTrust DID, such as "did:moltrust:21fe31dfa154a261".
func (id AgentID) DID() string { return didPrefix + id.String() }

// Entity returns the id as privacy rules spell it, such as "si:21fe31dfa154a261".
func (id AgentID) Entity() string { return entityPrefix + id.String() }

// Fingerprint returns the id in groups for people, such as "21FE-31DF-A154-A261".
func (id AgentID) Fingerprint() string {
	return fmt.Sprintf("%X-%X-%X-%X", id[0:2], id[2:4], id[4:6], id[6:8])
}

// A Ref is a reference to an agent, by id or by key.
type Ref struct {
	ID AgentID

	// Key is set when the text was a public key, and ID is then derived from it.
	// Look the agent up by Key: after a rotation its key no longer yields its id.
	Key *PublicKey
}

// ParseRef reads a DID, a fingerprint, an "si:" entity id, 16 bare hex digits or
// a public key. It ignores outer spaces, and case in all but a base64 key.
func ParseRef(text string) (Ref, error) {
	text = strings.TrimSpace(text)
	for _, prefix := range []string{didPrefix, entityPrefix} {
		if digits, found := cutPrefixFold(text, prefix); found {
			id, ok := parseID(digits)
			if !ok {
				return Ref{}, fmt.Errorf("invalid agent reference: %q must be followed by 16 hex digits", prefix)
			}
			return Ref{ID: id}, nil
		}
	}
	if id, ok := parseID(ungroup(text)); ok {
		return Ref{ID: id}, nil
	}
	key, err := ParsePublicKey(text)
	switch {
	case err == nil:
		return Ref{ID: key.ID(), Key: &key}, nil
	case meantAsKey(text):
		return Ref{}, err
	}
	return Ref{}, errors.New("invalid agent reference: give a DID (did:moltrust:21fe31dfa154a261), " +
		"a fingerprint (21FE-31DF-A154-A261) or a public key (ed25519:...)")
}

func parseID(digits string) (AgentID, bool) {
	raw, err := hex.DecodeString(digits)
	if err != nil || len(raw) != len(AgentID{}) {
		return AgentID{}, false
	}
	return AgentID(raw), true
}

// ungroup removes a fingerprint's hyphens, and leaves any other text alone.
func ungroup(text string) string {
	if len(text) != len("21FE-31DF-A154-A261") || text[4] != '-' || text[9] != '-' || text[14] != '-' {
		return text
	}
	return text[0:4] + text[5:9] + text[10:14] + text[15:]
}

func meantAsKey(text string) bool {
	_, prefixed := cutPrefixFold(text, "ed25519")
	_, err := decodeSized(text, len(PublicKey{}))
	return prefixed || err == nil
}
