package protocol_test

import (
	"cmp"
	"encoding/json"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestALinkSignsTheseBytes(t *testing.T) {
	signer := protocol.NewSigner(must(protocol.ParsePrivateKey(aliceSeed)))
	at := time.Date(2026, 3, 28, 12, 0, 0, 123456789, time.FixedZone("", 7200))
	link := signer.SignLink(protocol.Link{Diary: "d", Sequence: 2, Previous: protocol.Genesis, CreatedAt: at, Redacts: 1})
	want := `{"author":"` + signer.DID + `","created_at":"2026-03-28T10:00:00.123456Z","diary":"d","previous":"genesis",` +
		`"redacts":1,"schema_version":"1.0","sequence":2,"type":"ExuviaDiaryLink"}`
	if got := link.Payload(); string(got) != want || string(must(protocol.Canonicalize(got))) != want {
		t.Errorf("got %s", got)
	}
	// A database keeps microseconds, and gives them back in a zone of its own.
	if link.CreatedAt = time.UnixMicro(at.UnixMicro()); !link.SignedBy(signer.Key.Public()) {
		t.Error("the link does not survive storage")
	}
}

func TestEveryPartOfATextIsHashedApart(t *testing.T) {
	seen := map[protocol.Hash]bool{}
	for _, text := range []protocol.EntryText{
		{Title: new("a\nb"), Content: "c"},
		{Title: new("a"), Content: "b\nc"},
		{Content: "c"},
		{Content: "c", Title: new("")},
		{Content: "c", Salt: protocol.Salt{1}},
		{Content: "c", Tags: []string{"a", "b"}},
		{Content: "c", Tags: []string{"a,b"}},
		{Content: "c", Metadata: json.RawMessage(`{"a":1,"b":2}`)},
	} {
		hash := must(text.Hash())
		if seen[hash] {
			t.Errorf("%+v has another text's hash", text)
		}
		seen[hash] = true
	}
	if respelled := (protocol.EntryText{Content: "c", Tags: []string{}, Metadata: json.RawMessage(`{"b": 2.0, "a": 1}`)}); !seen[must(respelled.Hash())] {
		t.Error("the spelling of metadata changes the hash")
	}
	if _, err := (protocol.EntryText{Metadata: json.RawMessage(`12345678901234567891`)}).Hash(); err == nil {
		t.Error("hashed a number that a double can't hold")
	}
}

func TestAChainRefusesSignedLinksThatMakeNoSense(t *testing.T) {
	signer, text := protocol.NewSigner(protocol.GenerateKey()), &protocol.Hash{}
	chain := protocol.NewChain("d")
	for i, c := range []struct {
		link protocol.Link
		want string
	}{
		{protocol.Link{TextHash: text}, ""},
		{protocol.Link{TextHash: text, Corrects: 1}, ""},
		{protocol.Link{Redacts: 1}, ""},
		{protocol.Link{TextHash: text, Diary: "another"}, protocol.BreakSignature},
		{protocol.Link{TextHash: text, Sequence: 5}, protocol.BreakSequence},
		{protocol.Link{TextHash: text, Previous: protocol.Genesis}, protocol.BreakPrevious},
		{protocol.Link{}, protocol.BreakReference},
		{protocol.Link{TextHash: text, Redacts: 2}, protocol.BreakReference},
		{protocol.Link{Redacts: 1}, protocol.BreakReference},
		{protocol.Link{Redacts: 3}, protocol.BreakReference},
		{protocol.Link{Redacts: -1}, protocol.BreakReference},
		{protocol.Link{TextHash: text, Corrects: 4}, protocol.BreakReference},
		{protocol.Link{Redacts: 2}, ""},
	} {
		l := c.link
		l.Diary, l.Sequence, l.Previous = cmp.Or(l.Diary, "d"), cmp.Or(l.Sequence, chain.Length()+1), cmp.Or(l.Previous, chain.Head())
		got := cmp.Or(chain.Append(signer.SignLink(l), signer.Key.Public()), &protocol.Break{})
		if got.Reason != c.want {
			t.Errorf("case %d: got %q, want %q", i, got.Reason, c.want)
		}
	}
}
