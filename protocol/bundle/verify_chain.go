package bundle

import (
	"fmt"
	"slices"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A diary is the state of one diary's checks. An unsigned one has no links.
type diary struct {
	Chain
	owner    string
	links    *protocol.Chain
	last     protocol.Link
	keyOf    map[string]int // The latest key that each author has used here.
	authorOf []string       // Of each link.
	erasures []erasure
	broken   bool
}

func (v *verifier) openDiary(r *Diary) {
	if v.diaries[r.ID] != nil {
		v.fail(ReasonMalformed, "the diary %s is listed twice", r.ID)
		return
	}
	d := &diary{Chain: Chain{Diary: r.ID, Name: r.Name, Head: protocol.Genesis, Authors: []string{}}, owner: r.Owner}
	if v.diaries[r.ID] = d; r.Signed {
		d.links, d.keyOf = protocol.NewChain(r.ID), map[string]int{}
		v.Chains = append(v.Chains, &d.Chain)
	}
}

// breaks records a chain's first broken link, and reports whether b is one.
func (v *verifier) breaks(d *diary, line int, b *protocol.Break) bool {
	if b != nil && !d.broken {
		d.broken = true
		v.Problems = append(v.Problems, Problem{line, d.Diary, b.Sequence, b.Reason, fmt.Sprintf("%q, %v", d.Name, b)})
	}
	return b != nil
}

func (v *verifier) checkLink(r *Link) {
	d := v.diaries[r.Diary]
	if d == nil || d.links == nil {
		v.fail(ReasonMalformed, "this link belongs to no signed diary before it")
		return
	}
	// A signature that can't be read stays zero, which no key has made.
	signature, _ := protocol.ParseSignature(r.Signature)
	link := protocol.Link{
		Diary: r.Diary, Sequence: r.Sequence, Author: r.Author, Previous: r.Previous, CreatedAt: r.CreatedAt,
		TextHash: r.TextHash, Corrects: r.Corrects, Redacts: r.Redacts, Signature: signature,
	}
	if d.broken || v.breaks(d, v.reader.Line(), d.append(link, &v.keys)) {
		return
	}
	switch {
	case link.Redacts != 0:
		v.breaks(d, v.reader.Line(), d.redact(link))
	case r.Withheld:
		d.Withheld = append(d.Withheld, link.Sequence)
	default:
		v.awaited = d
	}
}

func (d *diary) append(link protocol.Link, keys *keyring) *protocol.Break {
	at, err := keys.signer(link.Author, link.SignedBy)
	if err == nil && at < d.keyOf[link.Author] {
		err = fmt.Errorf("%s had already replaced the key that signed it", link.Author)
	}
	if err != nil {
		return &protocol.Break{Sequence: d.Length + 1, Reason: protocol.BreakSignature, Message: err.Error()}
	}
	if b := d.links.Append(link, keys.agents[link.Author][at].PublicKey); b != nil {
		return b
	}
	if _, seen := d.keyOf[link.Author]; !seen {
		d.Authors = append(d.Authors, link.Author)
	}
	d.authorOf = append(d.authorOf, link.Author)
	d.keyOf[link.Author], d.last, d.Length, d.Head = at, link, d.links.Length(), d.links.Head()
	return nil
}

func (v *verifier) checkEntry(e *Entry) {
	d := v.diaries[e.Diary]
	hasLink := d != nil && v.awaited == d
	if hasLink {
		v.awaited = nil
	}
	v.giveUpOnEntry()
	switch {
	case d == nil:
		v.fail(ReasonMalformed, "this entry belongs to no diary before it")
	case d.links == nil:
		v.unsigned++
	case !hasLink:
		v.breaks(d, v.reader.Line(), &protocol.Break{Sequence: d.Length + 1, Reason: ReasonEntry, Message: "an entry stands here without a link"})
	default:
		v.breaks(d, v.reader.Line(), d.checkText(e))
	}
}

func (d *diary) checkText(e *Entry) *protocol.Break {
	if e.Sequence != d.last.Sequence || e.Author != d.last.Author || !e.CreatedAt.Equal(d.last.CreatedAt) {
		return &protocol.Break{Sequence: d.last.Sequence, Reason: ReasonEntry, Message: "the entry's place, author or date is not what was signed"}
	}
	return d.links.CheckText(d.last, &protocol.EntryText{Salt: e.Salt, Title: e.Title, Content: e.Content, Tags: e.Tags, Metadata: e.Metadata})
}

// giveUpOnEntry takes a link that no entry followed as erased, which a redaction must account for.
func (v *verifier) giveUpOnEntry() {
	if d := v.awaited; d != nil {
		v.awaited = nil
		v.breaks(d, v.reader.Line(), d.links.CheckText(d.last, nil))
	}
}

func (v *verifier) closeChains() {
	v.giveUpOnEntry()
	missing := slices.Clone(v.expected.Heads)
	for _, c := range v.Chains {
		d := v.diaries[c.Diary]
		v.breaks(d, 0, d.links.Close())
		missing = slices.DeleteFunc(missing, func(head protocol.Hash) bool {
			sequence, absent := d.links.Find(head)
			d.Pinned = max(d.Pinned, sequence)
			return absent == nil
		})
		v.breaks(d, 0, d.checkGaps(v.expected.AllowWithheld))
	}
	for _, head := range missing {
		v.Problems = append(v.Problems, Problem{
			Reason: protocol.BreakHead, Message: fmt.Sprintf("no sound link has the hash %s, so its chain was cut short or rewritten", head),
		})
	}
}
