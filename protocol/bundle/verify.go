package bundle

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/exuvia-dev/exuvia/protocol"
)

// maxProblems keeps a file that is no good at all from filling memory with reasons.
const maxProblems = 100

// Expected is what the verifier knows from outside the bundle, which can't vouch
// for itself. Each part that is left out adds to [Report.Unproved].
type Expected struct {
	// Heads are hashes of links, each of which must be in one of the chains.
	Heads []protocol.Hash
	// AllowWithheld accepts a bundle that leaves entries out and says so. Nothing
	// signs that claim, so anyone can hide an entry behind it.
	AllowWithheld bool
	// Registry is the DID that must have signed all that a registry signs.
	Registry string
	// Sender is the address that must have sent every anchor.
	Sender string
	// OtherSenders are accepted in its place, for a registry that has changed its chain or its key.
	OtherSenders []string
	// Confirm asks a node whether a transaction is as claimed and anchors root. It
	// returns the node's objection, if any, or an error if it could not ask.
	Confirm func(ctx context.Context, claim protocol.AnchorTransaction, root protocol.Hash) (objection string, err error)
}

type verifier struct {
	Report
	expected Expected
	reader   *Reader
	keys     keyring

	diaries map[string]*diary        // Unsigned ones too.
	leaves  map[string]protocol.Hash // The documents' hashes by ID, computed here.
	undated map[string]bool          // The IDs of those that want an anchor, and have had none.
	answers map[question]string
	polls   map[string]*poll // By the vote's ID.
	// awaited is the diary whose last link has yet to meet its entry.
	awaited *diary

	omissions, unknown []string
	unsigned           int
	byRegistry         int // Tiers and violations.
	local              bool
}

// Verify checks a bundle's key histories, signatures, chains and Merkle proofs in
// one pass, and recounts its votes. What fails is in the report; an error means
// that it could not check.
func Verify(ctx context.Context, in io.Reader, expected Expected) (*Report, error) {
	reader, err := NewReader(in)
	if err != nil {
		return nil, err
	}
	v := &verifier{
		Report: Report{
			Header: reader.Header, Records: map[string]int{}, Checked: map[string]int{},
			Chains: []*Chain{}, Problems: []Problem{}, Unproved: []string{},
		},
		expected: expected, reader: reader, keys: keyring{agents: map[string][]Key{}},
		diaries: map[string]*diary{}, leaves: map[string]protocol.Hash{}, answers: map[question]string{},
		undated: map[string]bool{}, polls: map[string]*poll{},
	}
	if expected.Registry != "" && v.Header.Registry != expected.Registry {
		v.fail(ReasonRegistry, "the file's registry is %q, not %s", v.Header.Registry, expected.Registry)
	}
	if err := v.readAll(ctx); err != nil {
		return nil, err
	}
	v.closeChains()
	v.closePolls()
	v.checkSubstance()
	v.listUnproved()
	v.Verified = len(v.Problems) == 0
	return &v.Report, nil
}

func (v *verifier) readAll(ctx context.Context) error {
	for len(v.Problems) < maxProblems && ctx.Err() == nil {
		record, err := v.reader.Next()
		switch bad, skippable := errors.AsType[*LineError](err); {
		case skippable:
			v.fail(ReasonMalformed, "%v", bad.Err)
		case errors.Is(err, ErrIncomplete):
			v.Problems = append(v.Problems, Problem{Reason: ReasonIncomplete, Message: err.Error()})
			return nil
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		default:
			if err := v.check(ctx, record); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (v *verifier) check(ctx context.Context, record Record) error {
	v.Records[record.Kind()]++
	if v.provable(record) {
		v.Checked[record.Kind()]++
	}
	if entry, ok := record.(*Entry); ok {
		v.checkEntry(entry)
		return nil
	}
	v.giveUpOnEntry()
	switch r := record.(type) {
	case *Header:
		v.fail(ReasonMalformed, "a bundle has only one header")
	case *Agent:
		if err := v.keys.add(r); err != nil {
			v.fail(ReasonKeys, "the keys of %s: %v", r.DID, err)
		}
	case *Diary:
		v.openDiary(r)
	case *Link:
		v.checkLink(r)
	case *Document:
		v.checkDocument(r)
	case *Consent:
		v.checkConsent(r)
	case *Roll:
		v.checkRoll(r)
	case *Anchor:
		return v.checkAnchor(ctx, r)
	case *End:
		if v.omissions = r.Omissions; !v.expected.AllowWithheld && len(r.Omissions) > 0 {
			v.fail(ReasonWithheld, "the file says that %s", r.Omissions[0])
		}
	case *Unknown:
		if v.Records[r.Type] == 1 {
			v.unknown = append(v.unknown, r.Type)
		}
	}
	return nil
}

// provable reports whether a record claims a signature or a proof.
func (v *verifier) provable(record Record) bool {
	switch r := record.(type) {
	case *Agent, *Link, *Document, *Roll, *Anchor:
		return true
	case *Entry:
		d := v.diaries[r.Diary]
		return d != nil && d.links != nil
	case *Consent:
		return r.Document != nil
	}
	return false
}

func (v *verifier) fail(reason, format string, args ...any) {
	v.Problems = append(v.Problems, Problem{Line: v.reader.Line(), Reason: reason, Message: fmt.Sprintf(format, args...)})
}
