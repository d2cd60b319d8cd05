package bundle_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

const sender = "0x00000000000000000000000000000000000000Aa"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A sample is a diary of five links, by Bob and by Alice before and after her rotation. Link 1 is
// redacted by link 4, and link 3 is withheld. Its head and an IPR are anchored.
type sample struct {
	alice, rotated, bob protocol.Signer
	agent               *bundle.Agent
	links               [7]*bundle.Link
	entries             [7]*bundle.Entry
	ipr                 *bundle.Document
	anchor              *bundle.Anchor
	records             []bundle.Record
	head                protocol.Hash
}

func newSample() *sample {
	s := &sample{alice: protocol.NewSigner(protocol.GenerateKey()), bob: protocol.NewSigner(protocol.GenerateKey())}
	s.rotated = protocol.Signer{DID: s.alice.DID, Key: protocol.GenerateKey()}
	handover := protocol.RotationMessage(s.alice.DID, s.alice.Key.Public(), s.rotated.Key.Public())
	s.agent = &bundle.Agent{DID: s.alice.DID, Keys: []bundle.Key{{PublicKey: s.alice.Key.Public()}, {
		PublicKey: s.rotated.Key.Public(), OldKeySignature: s.alice.Key.Sign(handover).String(), NewKeySignature: s.rotated.Key.Sign(handover).String(),
	}}}
	s.records = []bundle.Record{
		s.agent, &bundle.Agent{DID: s.bob.DID, Keys: []bundle.Key{{PublicKey: s.bob.Key.Public()}}}, &bundle.Diary{ID: "d", Name: "log", Signed: true},
	}
	for i, signer := range []protocol.Signer{s.alice, s.bob, s.bob, s.rotated, s.rotated} {
		s.add(i+1, signer)
	}
	s.links[3].Withheld = true
	s.drop(s.entries[1], s.entries[3])

	record := must(s.bob.Attest(protocol.IPR{OutputType: "other", Confidence: decimal.New(1, 0), ProducedAt: time.Now()}))
	tree := must(protocol.NewMerkleTree([]protocol.Hash{s.head, record.Hash(), {}}))
	tx := protocol.AnchorTransaction{Sender: sender}
	s.ipr = &bundle.Document{Type: bundle.KindIPR, ID: "i", Document: record.Bytes()}
	s.anchor = &bundle.Anchor{Subject: "d", Sequence: 5, Proof: tree.Proof(0), Transaction: tx}
	s.records = append(s.records, s.anchor, s.ipr, &bundle.Anchor{Subject: "i", Proof: tree.Proof(1), Transaction: tx})
	return s
}

func (s *sample) add(n int, signer protocol.Signer) {
	text := protocol.EntryText{Salt: protocol.NewSalt(), Content: "<note>\u2028", Tags: []string{"a"}, Metadata: json.RawMessage(`{"b":1.50}`)}
	l := protocol.Link{Diary: "d", Sequence: n, Previous: s.head.String(), CreatedAt: time.Now(), TextHash: new(must(text.Hash()))}
	switch n {
	case 1:
		l.Previous = protocol.Genesis
	case 4:
		l.TextHash, l.Redacts = nil, 1
	}
	l = signer.SignLink(l)
	s.head = l.Hash()
	s.links[n] = &bundle.Link{
		Diary: "d", Sequence: n, Author: l.Author, Previous: l.Previous, CreatedAt: l.CreatedAt, TextHash: l.TextHash, Redacts: l.Redacts, Signature: l.Signature.String(),
	}
	if s.records = append(s.records, s.links[n]); l.TextHash != nil {
		s.entries[n] = &bundle.Entry{
			Diary: "d", Sequence: n, Author: l.Author, CreatedAt: l.CreatedAt, Salt: text.Salt, Content: text.Content, Tags: text.Tags, Metadata: text.Metadata,
		}
		s.records = append(s.records, s.entries[n])
	}
}

// redact appends a redaction, and takes out its entry.
func (s *sample) redact(n int, signer protocol.Signer) protocol.Hash {
	l := signer.SignLink(protocol.Link{Diary: "d", Sequence: 6, Previous: s.head.String(), CreatedAt: time.Now(), Redacts: n})
	s.records = append(s.records, &bundle.Link{
		Diary: "d", Sequence: 6, Author: l.Author, Previous: l.Previous, CreatedAt: l.CreatedAt, Redacts: n, Signature: l.Signature.String(),
	})
	s.drop(s.entries[n])
	return l.Hash()
}

func (s *sample) diary() *bundle.Diary { return s.records[2].(*bundle.Diary) }

func (s *sample) drop(records ...bundle.Record) {
	s.records = slices.DeleteFunc(s.records, func(r bundle.Record) bool { return slices.Contains(records, r) })
}

func (s *sample) swap(a, b bundle.Record) {
	i, j := slices.Index(s.records, a), slices.Index(s.records, b)
	s.records[i], s.records[j] = b, a
}

// file has the right count in its closing record, as a careful forger's would.
func (s *sample) file() string {
	var out bytes.Buffer
	w := must(bundle.NewWriter(&out, bundle.Header{}))
	for _, r := range s.records {
		must(0, w.Write(r))
	}
	must(0, w.Close())
	return out.String()
}

func verify(t *testing.T, file string, expected bundle.Expected) *bundle.Report {
	return must(bundle.Verify(t.Context(), strings.NewReader(file), expected))
}

func TestASoundBundleVerifiesAndSaysWhatIsUnproved(t *testing.T) {
	s := newSample()
	s.records = append(s.records, &bundle.Unknown{Type: "treaty", Line: json.RawMessage(`{"kind":"treaty"}`)})
	file := "\uFEFF" + strings.ReplaceAll(s.file(), "\n", "\r\n\r\n")
	asked := 0
	alone := verify(t, file, bundle.Expected{AllowWithheld: true})
	helped := verify(t, file, bundle.Expected{
		AllowWithheld: true, Heads: []protocol.Hash{s.head}, Sender: strings.ToLower(sender),
		Confirm: func(context.Context, protocol.AnchorTransaction, protocol.Hash) (string, error) {
			asked++
			return "", nil
		},
	})
	if !alone.Verified || !helped.Verified {
		t.Fatal(alone.Problems, helped.Problems)
	}
	if c := helped.Chains[0]; c.Length != 5 || c.Pinned != 5 || c.Anchored != 5 || c.Redacted != 1 || len(c.Authors) != 2 || helped.Confirmed != 2 || asked != 1 {
		t.Errorf("got %+v, with %d anchors confirmed by %d questions", c, helped.Confirmed, asked)
	}
	for phrase, remains := range map[string]bool{"tail": false, "No node": false, "no sender": false, "withheld: links 3": true, "retired (1)": true, "treaty": true} {
		says := func(r *bundle.Report) bool { return strings.Contains(strings.Join(r.Unproved, "\n"), phrase) }
		if !says(alone) || says(helped) != remains {
			t.Errorf("%q is misplaced in %q and %q", phrase, alone.Unproved, helped.Unproved)
		}
	}
}

func TestVerifyNamesEachForgery(t *testing.T) {
	for name, c := range map[string]struct {
		forge    func(*sample)
		reason   string
		sequence int
	}{
		"edited entry":           {func(s *sample) { s.entries[2].Content += "!" }, protocol.BreakText, 2},
		"edited tag":             {func(s *sample) { s.entries[2].Tags[0] = "b" }, protocol.BreakText, 2},
		"backdated entry":        {func(s *sample) { s.entries[2].CreatedAt = time.Unix(1, 0) }, bundle.ReasonEntry, 2},
		"removed entry":          {func(s *sample) { s.drop(s.entries[2]) }, protocol.BreakErased, 2},
		"removed entry and link": {func(s *sample) { s.drop(s.links[2], s.entries[2]) }, protocol.BreakSequence, 2},
		"added entry":            {func(s *sample) { s.records = append(s.records, s.entries[2]) }, bundle.ReasonEntry, 6},
		"reordered entries":      {func(s *sample) { s.swap(s.entries[2], s.entries[5]) }, bundle.ReasonEntry, 2},
		"reordered links":        {func(s *sample) { s.swap(s.links[2], s.links[5]); s.swap(s.entries[2], s.entries[5]) }, protocol.BreakSequence, 2},
		"re-attributed entry":    {func(s *sample) { s.entries[2].Author = s.alice.DID }, bundle.ReasonEntry, 2},
		"re-attributed link":     {func(s *sample) { s.entries[2].Author, s.links[2].Author = s.alice.DID, s.alice.DID }, protocol.BreakSignature, 2},
		"another's first key":    {func(s *sample) { s.agent.Keys[0].PublicKey = s.bob.Key.Public() }, bundle.ReasonKeys, 0},
		"a rotation not signed":  {func(s *sample) { s.agent.Keys[1].OldKeySignature = s.agent.Keys[1].NewKeySignature }, bundle.ReasonKeys, 0},
		"a retired key returns":  {func(s *sample) { s.add(6, s.alice) }, protocol.BreakSignature, 6},
		"cut behind an anchor":   {func(s *sample) { s.drop(s.links[5], s.entries[5]) }, protocol.BreakHead, 5},
		"cut with its anchor":    {func(s *sample) { s.drop(s.links[5], s.entries[5], s.anchor) }, protocol.BreakHead, 0},
		"wrong proof":            {func(s *sample) { s.anchor.Proof.Siblings[0][0] ^= 1 }, bundle.ReasonProof, 0},
		"another leaf's proof":   {func(s *sample) { s.anchor.Subject = "i"; s.swap(s.anchor, s.ipr) }, bundle.ReasonProof, 0},
		"another sender":         {func(s *sample) { s.anchor.Transaction.Sender = "0x01" }, bundle.ReasonSender, 0},
		"another's redaction":    {func(s *sample) { s.redact(5, s.bob) }, bundle.ReasonRedaction, 6},
		"a self-made owner":      {func(s *sample) { s.diary().Owner = s.bob.DID; s.redact(5, s.bob) }, bundle.ReasonRedaction, 5},
		"a borrowed anchor": {func(s *sample) {
			s.ipr.ID = s.head.String()
			s.records[len(s.records)-1] = &bundle.Anchor{Subject: s.ipr.ID, Proof: s.anchor.Proof, Transaction: s.anchor.Transaction}
		}, bundle.ReasonProof, 0},
		"all anchors removed": {func(s *sample) { s.drop(s.anchor, s.records[len(s.records)-1]) }, bundle.ReasonUnanchored, 0},
		"a self-issued tier": {func(s *sample) {
			tier := must(s.bob.Issue(protocol.CredentialDraft{Type: protocol.TypeTier1, Subject: s.bob.DID, Claims: protocol.TierClaims(1, 90), IssuedAt: time.Now()}))
			s.records = append(s.records, &bundle.Document{Type: bundle.KindCredential, ID: "t", Document: tier.Bytes()})
		}, bundle.ReasonSignature, 0},
		"edited document": {func(s *sample) {
			s.ipr.Document = bytes.Replace(s.ipr.Document, []byte("other"), []byte("decision"), 1)
		}, bundle.ReasonSignature, 0},
	} {
		s := newSample()
		expected := bundle.Expected{Heads: []protocol.Hash{s.head}, Sender: sender, AllowWithheld: true}
		c.forge(s)
		report := verify(t, s.file(), expected)
		if report.Verified || report.Problems[0].Reason != c.reason || report.Problems[0].Sequence != c.sequence {
			t.Errorf("%s: got %+v, want %s at link %d", name, report.Problems, c.reason, c.sequence)
		}
	}
}

func TestOneAnchorVouchesForNoOtherDocument(t *testing.T) {
	s := newSample()
	undated := func() bool {
		r := verify(t, s.file(), bundle.Expected{AllowWithheld: true, Sender: "0x01", OtherSenders: []string{sender}})
		if !r.Verified {
			t.Fatal(r.Problems)
		}
		return slices.Contains(r.Unproved, "When 1 of the documents were signed. No anchor in the file covers them: i.")
	}
	before := undated()
	s.drop(s.records[len(s.records)-1])
	if after := undated(); before || !after {
		t.Errorf("the IPR is listed with its anchor: %t, and without: %t", before, after)
	}
}

func TestAMissingEntryNeedsMoreThanTheFilesWord(t *testing.T) {
	s := newSample()
	if r := verify(t, s.file(), bundle.Expected{}); r.Verified || r.Problems[0].Reason != bundle.ReasonWithheld || r.Problems[0].Sequence != 3 {
		t.Errorf("a withheld entry: %+v", r.Problems)
	}
	s.diary().Owner = s.alice.DID
	head := s.redact(3, s.rotated)
	for doubted, heads := range map[bool][]protocol.Hash{true: nil, false: {head}} {
		r := verify(t, s.file(), bundle.Expected{Heads: heads})
		if !r.Verified || strings.Contains(strings.Join(r.Unproved, ""), "allowed to erase") != doubted {
			t.Errorf("the owner's redaction of it, under %v: %+v, %q", heads, r.Problems, r.Unproved)
		}
	}
	s.diary().Signed = false
	s.records = []bundle.Record{s.agent, s.diary(), s.entries[2]}
	if r := verify(t, s.file(), bundle.Expected{}); r.Verified || r.Problems[0].Reason != bundle.ReasonUnsigned || r.Checked["entry"] != 0 {
		t.Errorf("a diary passed off as unsigned: %+v", r)
	}
}

func TestDamagedFiles(t *testing.T) {
	file := newSample().file()
	lines := strings.SplitAfter(file, "\n")
	for name, c := range map[string]struct{ file, reason string }{
		"no closing record": {strings.Join(lines[:len(lines)-2], ""), bundle.ReasonIncomplete},
		"a line lost":       {strings.Join(slices.Delete(slices.Clone(lines), len(lines)-3, len(lines)-2), ""), bundle.ReasonIncomplete},
		"a line after it":   {file + lines[1], bundle.ReasonIncomplete},
		"cut within a line": {file[:len(file)-5], bundle.ReasonMalformed},
		"a member twice":    {strings.Replace(file, `"content"`, `"content":"x","content"`, 1), bundle.ReasonMalformed},
		"in another case":   {strings.Replace(file, `"content"`, `"content":"x","Content"`, 1), bundle.ReasonMalformed},
		"and further in":    {strings.Replace(file, `"sender"`, `"sender":"x","Sender"`, 1), bundle.ReasonMalformed},
	} {
		if report := verify(t, c.file, bundle.Expected{AllowWithheld: true}); report.Verified || report.Problems[0].Reason != c.reason {
			t.Errorf("%s: got %+v, want %s", name, report.Problems, c.reason)
		}
	}
	if _, err := bundle.NewReader(strings.NewReader(strings.Replace(file, `"version":1`, `"version":2`, 1))); err == nil || errors.Is(err, bundle.ErrNotBundle) {
		t.Errorf("a later version: %v", err)
	}
	if bundle.IsBundle(nil) || bundle.IsBundle([]byte(`{"content":"x"}`)) || !bundle.IsBundle([]byte(file[:300])) {
		t.Error("IsBundle is mistaken")
	}
	unreachable := bundle.Expected{Confirm: func(context.Context, protocol.AnchorTransaction, protocol.Hash) (string, error) {
		return "", io.ErrClosedPipe
	}}
	if _, err := bundle.Verify(t.Context(), strings.NewReader(file), unreachable); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a node that can't be asked: %v", err)
	}
}

func FuzzVerify(f *testing.F) {
	f.Add(newSample().file())
	f.Fuzz(func(t *testing.T, file string) {
		report, err := bundle.Verify(t.Context(), strings.NewReader(file), bundle.Expected{})
		if err == nil && report.Verified && report.Records["end"] != 1 {
			t.Error("verified without one closing record")
		}
	})
}
