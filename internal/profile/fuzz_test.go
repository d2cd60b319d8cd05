package profile

import (
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

// Saving a profile that was read loses none of its keys or credentials.
func FuzzDecode(f *testing.F) {
	f.Add(strings.ReplaceAll(`{"version": 1, "privateKey": "KEY", "nextPrivateKey": "KEY", "retiredPrivateKeys": ["KEY"], "clientSecret": "s"}`, "KEY", strings.Repeat("a1", 32)))
	f.Fuzz(func(t *testing.T, text string) {
		read, err := decode([]byte(text))
		if err != nil {
			return
		}
		saved, _ := read.encode() // If that fails, so does reading it.
		again, err := decode(saved)
		sameKey := func(a, b protocol.PrivateKey) bool { return a.Encode() == b.Encode() }
		if err != nil || !slices.EqualFunc(again.Keys(), read.Keys(), sameKey) || again.ClientID != read.ClientID || again.ClientSecret != read.ClientSecret {
			t.Errorf("it was saved as %s: %v", saved, err)
		}
	})
}
