package bundle

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/protocol"
)

// localChainID gives a local chain away even where a forger has cleared the mark.
const localChainID = 1337

// A question is what a node is asked. The anchors of one batch all ask the same.
type question struct {
	claim string
	root  protocol.Hash
}

func (v *verifier) checkAnchor(ctx context.Context, a *Anchor) error {
	leaf, found := v.leafOf(a)
	if !found {
		return nil
	}
	if !a.Proof.Proves(leaf) {
		v.fail(ReasonProof, "the Merkle proof does not lead from %s to its root", a.Subject)
		return nil
	}
	if objection := v.expected.CheckSender(a.Transaction.Sender); objection != "" {
		v.fail(ReasonSender, "%s", objection)
		return nil
	}
	if v.expected.Confirm != nil {
		objection, err := v.ask(ctx, a)
		if err != nil {
			return fmt.Errorf("check the anchor on line %d: %w", v.reader.Line(), err)
		}
		if objection != "" {
			v.fail(ReasonAnchor, "%s", objection)
			return nil
		}
		v.Confirmed++
	}
	v.local = v.local || a.Transaction.Local || a.Transaction.ChainID == localChainID
	if d := v.diaries[a.Subject]; d != nil && d.links != nil {
		d.Anchored = max(d.Anchored, a.Sequence)
	} else {
		delete(v.undated, a.Subject)
	}
	return nil
}

// CheckSender returns the objection, if any, to an anchor from an address.
func (e Expected) CheckSender(address string) (objection string) {
	senders := append([]string{e.Sender}, e.OtherSenders...)
	if e.Sender == "" || slices.ContainsFunc(senders, func(s string) bool { return strings.EqualFold(s, address) }) {
		return ""
	}
	return fmt.Sprintf("the anchor is from %s, not from %s", address, strings.Join(senders, " or "))
}

// leafOf returns the hash that was computed from the anchor's subject, and
// reports the anchor if the bundle has no such subject.
func (v *verifier) leafOf(a *Anchor) (protocol.Hash, bool) {
	if d := v.diaries[a.Subject]; d != nil && d.links != nil {
		sequence, absent := d.links.Find(a.Proof.Leaf)
		if absent == nil && sequence != a.Sequence {
			v.fail(ReasonProof, "the anchor of link %d proves link %d", a.Sequence, sequence)
			return protocol.Hash{}, false
		}
		return a.Proof.Leaf, !v.breaks(d, v.reader.Line(), absent)
	}
	// Documents come first, or one could take an older hash as its ID and borrow that anchor.
	if leaf, found := v.leaves[a.Subject]; found {
		return leaf, true
	}
	hash, err := protocol.ParseHash(a.Subject)
	if err != nil {
		v.fail(ReasonProof, "the anchor is for %s, which is no document or signed diary before it", a.Subject)
	}
	return hash, err == nil
}

func (v *verifier) ask(ctx context.Context, a *Anchor) (objection string, err error) {
	q := question{fmt.Sprint(a.Transaction), a.Proof.Root}
	objection, asked := v.answers[q]
	if !asked {
		objection, err = v.expected.Confirm(ctx, a.Transaction, a.Proof.Root)
		v.answers[q] = objection
	}
	return objection, err
}
