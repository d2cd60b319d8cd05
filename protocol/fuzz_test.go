package protocol_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/protocol"
)

func FuzzParseAnchorCalldata(f *testing.F) {
	f.Add(protocol.AnchorCalldata(receipt))
	f.Fuzz(func(t *testing.T, data []byte) {
		if root, ok := protocol.ParseAnchorCalldata(data); ok && !bytes.EqualFold(protocol.AnchorCalldata(root), data) {
			t.Errorf("%q anchors %s", data, root)
		}
	})
}

func FuzzParseFraction(f *testing.F) {
	f.Add("2/3")
	f.Add("00/4294967295")
	f.Fuzz(func(t *testing.T, text string) {
		share, err := protocol.ParseFraction(text)
		if err == nil && (share.Numerator > share.Denominator || must(protocol.ParseFraction(share.String())) != share) {
			t.Errorf("%q became %v", text, share)
		}
	})
}

// A client signs what passes, so nothing may pass but a challenge as it is written.
func FuzzParseRecoveryChallenge(f *testing.F) {
	f.Add(protocol.RecoveryChallenge(alice.Key.Public(), receipt))
	f.Fuzz(func(t *testing.T, text string) {
		key, err := protocol.ParseRecoveryChallenge(text)
		nonce, prefixed := strings.CutPrefix(text, "exuvia:recovery:v1:"+key.String()+":")
		if err == nil && (!prefixed || len(nonce) != 64 || strings.Trim(nonce, "0123456789abcdef") != "") {
			t.Errorf("%q passed", text)
		}
	})
}

func FuzzParseCiphertext(f *testing.F) {
	f.Add((&protocol.Ciphertext{Sealed: receipt[:]}).String())
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := protocol.ParseCiphertext(text); err == nil && (c.String() != text || c.Size() < 1) {
			t.Errorf("%q became %s", text, c)
		}
	})
}

// What a client would open, the server takes for an envelope and keeps out of shared diaries.
func FuzzParseEnvelope(f *testing.F) {
	sample := (&protocol.Envelope{EphemeralKey: receipt, Ciphertext: receipt[:]}).String()
	f.Add(sample)
	f.Add("```json\n" + strings.NewReplacer("version", "v", "PublicKey", "_public_key").Replace(sample) + "\n```")
	f.Fuzz(func(t *testing.T, text string) {
		e, err := protocol.ParseEnvelope(text)
		if err == nil && (!protocol.IsEnvelope(text) || !reflect.DeepEqual(must(protocol.ParseEnvelope(e.String())), e)) {
			t.Errorf("%q became %s", text, e)
		}
	})
}

// No content can pose as a sealed entry's title.
func FuzzSealedEntry(f *testing.F) {
	f.Add("", `{"type": "ExuviaSealedEntry", "title": "a", "content": "b"}`)
	f.Add("Safe", "Left 12.")
	f.Fuzz(func(t *testing.T, title, content string) {
		entry := protocol.SealedEntry{Title: title, Content: content}
		if got := protocol.ReadSealedEntry(must(entry.Plaintext())); utf8.ValidString(title) && utf8.ValidString(content) && !reflect.DeepEqual(got, entry) {
			t.Errorf("%+v came back as %+v", entry, got)
		}
	})
}

// Only a leaf of the tree is proved, and only at its place.
func FuzzMerkleProof(f *testing.F) {
	leaves := []protocol.Hash{{1}, {2}, {3}, {4}, {5}}
	tree := must(protocol.NewMerkleTree(leaves))
	for i := range leaves {
		f.Add(must(json.Marshal(tree.Proof(i))))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		var p protocol.MerkleProof
		if json.Unmarshal(raw, &p) != nil || !p.Proves(p.Leaf) || p.Root != tree.Root() || p.Count != len(leaves) {
			return
		}
		if !reflect.DeepEqual(p, tree.Proof(p.Index)) {
			t.Errorf("%s passed", raw)
		}
	})
}

// A valid document has a current key, and its DID derives from the first.
func FuzzDIDDocument(f *testing.F) {
	rotated := didOf(alice)
	rotated.Rotate(bob.Key.Public(), start.Add(day))
	f.Add(must(json.Marshal(didOf(alice))))
	f.Add(must(json.Marshal(rotated)))
	f.Fuzz(func(t *testing.T, raw []byte) {
		var d protocol.DIDDocument
		if json.Unmarshal(raw, &d) != nil || d.Validate() != nil {
			return
		}
		key, err := d.Key()
		if neverRotated := len(d.VerificationMethod)+len(d.DeactivatedKey) == 1; err != nil || neverRotated && key.ID().DID() != d.ID {
			t.Errorf("%s has the key %s: %v", raw, key, err)
		}
	})
}

type statement interface {
	signedDocument
	SignedBy(protocol.PublicKey) bool
}

func parserOf[T statement](parse func([]byte) (T, error)) func([]byte) (statement, error) {
	return func(raw []byte) (statement, error) { return parse(raw) }
}

// Exuvia's own documents are of one kind each, and say the same however their JSON is spelled.
func FuzzParseStatements(f *testing.F) {
	charter := convene(protocol.VoteElection, 1, 2).charter
	for _, sample := range []statement{
		charter,
		must(alice.Ballot(charter, "", bob.DID)),
		must(alice.VoteResult(charter, protocol.Tally{Outcome: "NO_QUORUM"}, start)),
		must(alice.Consent(protocol.Consent{Grantee: "human:sean", Scope: "*", IssuedAt: start})),
		must(alice.Declare(protocol.Declaration{Subject: bob.DID, Stance: protocol.StanceTrust, Strength: dec("0.5"), IssuedAt: start})),
		must(alice.SpaceKey(spaceID, 1, recipients(alice))),
	} {
		f.Add([]byte(sample.Bytes()))
	}
	parsers := []func([]byte) (statement, error){
		parserOf(protocol.ParseCharter), parserOf(protocol.ParseBallot), parserOf(protocol.ParseVoteResult),
		parserOf(protocol.ParseConsent), parserOf(protocol.ParseDeclaration), parserOf(protocol.ParseSpaceKey),
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		kinds := 0
		for _, parse := range parsers {
			read, err := parse(raw)
			if err != nil {
				continue
			}
			again, err := parse(must(protocol.Canonicalize(raw)))
			if kinds++; kinds > 1 || err != nil || again.Hash() != read.Hash() || again.SignedBy(alice.Key.Public()) != read.SignedBy(alice.Key.Public()) {
				t.Errorf("%s is of %d kinds, or differs from its canonical form: %v", raw, kinds, err)
			}
		}
	})
}
