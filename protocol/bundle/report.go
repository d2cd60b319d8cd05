package bundle

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Report is what [Verify] found. Read Unproved too: a bundle without problems
// agrees with itself, which is less than being true.
type Report struct {
	// Verified says that there are no Problems.
	Verified bool   `json:"verified"`
	Header   Header `json:"-"`
	// Records counts the lines of each kind.
	Records map[string]int `json:"records"`
	// Checked counts those of them that a signature or a proof covers.
	Checked map[string]int `json:"checked"`
	Chains  []*Chain       `json:"chains"`
	// Recounts has each vote that came with its roll.
	Recounts []*Recount `json:"recounts,omitempty"`
	// Confirmed counts the anchors that a node has confirmed.
	Confirmed int       `json:"confirmedAnchors"`
	Problems  []Problem `json:"problems"`
	Unproved  []string  `json:"unproved"`
}

// A Chain is a signed diary, as far as its links hold.
type Chain struct {
	Diary   string   `json:"diaryId"`
	Name    string   `json:"name"`
	Length  int      `json:"length"`
	Head    string   `json:"head"`
	Authors []string `json:"authors"`
	// Pinned is the last link that one of [Expected.Heads] vouches for, or 0.
	Pinned int `json:"pinned"`
	// Anchored is the last link under an anchor that passed its checks, or 0.
	Anchored int `json:"anchored"`
	Redacted int `json:"redacted"`
	// Withheld lists the links whose entries the exporter could not read.
	Withheld []int `json:"withheld,omitempty"`
}

// A Problem is a check that failed. A chain has at most one, at its first broken link.
type Problem struct {
	Line     int    `json:"line,omitempty"`
	Diary    string `json:"diaryId,omitempty"`
	Sequence int    `json:"sequence,omitempty"`
	// Reason is one of this package's Reason constants, or a Break constant of package protocol.
	Reason  string `json:"reason"`
	Message string `json:"message"`
}

// The reasons for a [Problem]. Their values never change.
const (
	ReasonMalformed  = "malformed"
	ReasonIncomplete = "incomplete"
	ReasonKeys       = "keys_invalid"
	ReasonSignature  = "signature_invalid"
	ReasonEntry      = "entry_mismatch"
	ReasonWithheld   = "withheld"
	ReasonRedaction  = "redaction_unproved"
	ReasonUnsigned   = "nothing_signed"
	ReasonUnanchored = "nothing_anchored"
	ReasonProof      = "proof_invalid"
	ReasonSender     = "wrong_sender"
	ReasonAnchor     = "anchor_refuted"
	ReasonRegistry   = "wrong_registry"
	ReasonRecount    = "recount_failed"
)

// String returns the message, after the number of its line.
func (p Problem) String() string {
	if p.Line == 0 {
		return p.Message
	}
	return fmt.Sprintf("line %d: %s", p.Line, p.Message)
}

// listUnproved says what passing the checks does not show.
func (v *verifier) listUnproved() {
	note := func(applies bool, format string, args ...any) {
		if applies {
			v.Unproved = append(v.Unproved, fmt.Sprintf(format, args...))
		}
	}
	for _, omission := range v.omissions {
		note(true, "That the export is whole: %s.", omission)
	}
	for _, c := range v.Chains {
		note(c.Pinned == 0, "That %q is whole. Its tail can be cut, or the chain replaced by another, unless you give a head that you know from elsewhere.", c.Name)
		note(0 < c.Pinned && c.Pinned < c.Length, "That the links of %q after %d belong to it: they come after the head that you gave.", c.Name, c.Pinned)
		note(c.Anchored < c.Length, "When the links of %q from %d on were written. No anchor in the file covers them.", c.Name, c.Anchored+1)
		note(len(c.Withheld) > 0, "The text of %d of the entries in %q, which the file says was withheld: links %s.", len(c.Withheld), c.Name, some(c.Withheld))
		d, erased := v.diaries[c.Diary], []int{}
		for _, e := range d.unpinnedErasures() {
			erased = append(erased, e.of)
		}
		note(len(erased) > 0, "That %s was allowed to erase others' entries in %q: links %s. Only the file says that it is the owner.", d.owner, c.Name, some(erased))
	}
	v.noteVotes(note)
	anchors := v.Records["anchor"]
	note(len(v.Chains) > 0, "The names and owners of diaries, and that each author was allowed to write. No signature covers them.")
	note(len(v.undated) > 0, "When %d of the documents were signed. No anchor in the file covers them: %s.", len(v.undated), some(slices.Sorted(maps.Keys(v.undated))))
	note(anchors > 0 && v.expected.Confirm == nil, "That the anchors are on a blockchain, or when. No node was asked.")
	note(anchors > 0 && v.expected.Sender == "", "That the anchors are the registry's. Anyone can send one, and you gave no sender to expect.")
	note(v.local, "The times of anchors on the server's local chain, which its operator can rewrite.")
	note(v.keys.byRetired > 0, "That signatures by keys since retired (%d) were made before the rotation.", v.keys.byRetired)
	note(v.keys.byStolen > 0, "That signatures by keys reported stolen (%d) are their agents' own.", v.keys.byStolen)
	note(len(v.leaves) > v.Records[KindCharter]+v.Records[KindBallot]+v.Records[KindVoteResult], "That no document is left out or has been revoked, and the outcomes of IPRs. Only the server can say.")
	note(v.byRegistry > 0 && v.expected.Registry == "", "That %s, which signed the tiers or violations, is the registry that you trust.", v.Header.Registry)
	note(v.unsigned > 0, "Anything about the entries of unsigned diaries (%d) or about shares. They carry no signatures.", v.unsigned)
	note(v.Records["audit_record"]+v.Records["consent"] > 0, "The privacy of entries, contexts, groups, vouches and the audit log, or any more of a consent than its signed document.")
	note(v.Records["membership"] > 0, "Anything about spaces, their members and their messages.")
	slices.Sort(v.unknown)
	note(len(v.unknown) > 0, "Records of kinds that this version does not know: %.40q.", v.unknown)
}

func some[T int | string](items []T) string {
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(items[:min(len(items), 10)]), "[]"), " ", ", ")
	if len(items) > 10 {
		return list + " and more"
	}
	return list
}
