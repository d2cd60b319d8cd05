package protocol_test

import (
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

var refIsKey = map[string]bool{
	"did:moltrust:21fe31dfa154a261": false,
	"DID:MolTrust:21FE31DFA154A261": false,
	"21FE-31DF-A154-A261":           false,
	" 21fe-31df-a154-a261\n":        false,
	"si:21fe31dfa154a261":           false,
	"21fe31dfa154a261":              false,
	keyText:                         true,
	keyHex:                          true,
}

func TestParseRef(t *testing.T) {
	for text, isKey := range refIsKey {
		ref, err := protocol.ParseRef(text)
		if err != nil || ref.ID.String() != "21fe31dfa154a261" || (ref.Key != nil) != isKey {
			t.Errorf("ParseRef(%q) = %v, %v", text, ref, err)
		}
	}
}

func TestBadRefs(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "give a DID",
		"alice":                  "give a DID",
		"did:web:example.com":    "give a DID",
		"21FE-31DF-A154-A26":     "give a DID",
		"21F-E31DF-A154-A261":    "give a DID",
		"did:moltrust:21fe":      "16 hex digits",
		"si:ash":                 "16 hex digits",
		"ed25519:aGVsbG8=":       "5 bytes",
		strings.Repeat("00", 32): "small-order",
	} {
		if _, err := protocol.ParseRef(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseRef(%q): got error %v, want %q", text, err, want)
		}
	}
}

func FuzzParseRef(f *testing.F) {
	for text := range refIsKey {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ref, err := protocol.ParseRef(text)
		if err != nil {
			return
		}
		for _, spelling := range []string{ref.ID.String(), ref.ID.DID(), ref.ID.Fingerprint(), ref.ID.Entity()} {
			if must(protocol.ParseRef(spelling)).ID != ref.ID {
				t.Errorf("%q and %q name different agents", text, spelling)
			}
		}
	})
}
