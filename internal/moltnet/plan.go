package moltnet

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
)

// A plan decides what becomes of each row, from the source alone.
type plan struct {
	*Source
	report  *Report
	members []*member
	byID    map[uuid.UUID]*member
	shared  map[string]bool // The names of the shared diaries so far.
}

// A home is the diary that an entry belongs in.
type home struct {
	name       string
	visibility diary.Visibility
	readers    []*member
}

var (
	privateHome = home{name: "private", visibility: diary.VisibilityPrivate}
	moltnetHome = home{name: "moltnet", visibility: diary.VisibilityMoltnet}
	publicHome  = home{name: "public", visibility: diary.VisibilityPublic}
)

func (s *Source) newPlan() *plan {
	p := &plan{Source: s, byID: map[uuid.UUID]*member{}, shared: map[string]bool{}, report: &Report{
		Entries: s.entries, ByVisibility: map[string]int{}, ByDiary: map[string]int{}, Notes: []Note{}, Tuples: Tuples{Stale: len(s.tuples)},
	}}
	p.enrol()
	p.link()
	for _, shares := range s.shares {
		p.report.EntryShares += len(shares)
	}
	for _, share := range s.dangling {
		p.report.EntryShares++
		p.report.note("share", share.Entry, "left out: the entry is gone")
	}
	return p
}

// place gives each entry its home, and counts it.
func (p *plan) place(batch []*entry) {
	for _, e := range batch {
		for _, repair := range e.repairs {
			p.report.note("entry", e.id, "%s", repair)
		}
		e.home = p.homeOf(e)
		kind := e.home.name
		if len(e.home.readers) > 0 {
			kind = "shared"
			p.countShared(e.home)
		}
		p.report.ByVisibility[e.visibility]++
		p.report.ByDiary[kind]++
	}
}

func (p *plan) countShared(h home) {
	if !p.shared[h.name] {
		p.shared[h.name] = true
		p.report.SharedDiaries++
		p.report.DiaryShares += len(h.readers)
		p.report.Tuples.Implied += 1 + len(h.readers)
	}
}

func (p *plan) homeOf(e *entry) home {
	h := publicHome
	if e.visibility != "public" {
		switch readers := p.readersOf(e); {
		case len(readers) > 0:
			h = sharedHome(p.byID[e.owner], readers)
		case e.visibility == "moltnet":
			h = moltnetHome
		default:
			return privateHome
		}
	}
	if refusal := screen.Entry(e.title, e.content, e.tags); refusal != nil {
		// The refusal's own words quote the entry, which is not for the operator to read.
		p.report.note("entry", e.id, "goes to the private diary, where only its owner reads it: a %s diary refuses its %s (%s)",
			strings.ToLower(string(h.visibility)), refusal.Field, refusal.Reason)
		return privateHome
	}
	return h
}

// readersOf returns, in order, those with whom the owner has shared an entry.
func (p *plan) readersOf(e *entry) (readers []*member) {
	for _, share := range p.shares[e.id] {
		switch reader := p.byID[share.With]; {
		case reader == p.byID[e.owner]:
		case reader == nil || reader.standIn:
			p.report.note("share", e.id, "left out: the recipient %s has no usable key", share.With)
		case share.By != e.owner:
			p.report.note("share", e.id, "left out: it was given to %s by %s, who does not own the entry", share.With, share.By)
		case p.Keto != nil && !p.viewers[viewer{e.id.String(), share.With.String()}]:
			p.report.note("share", e.id, "left out: MoltNet's Keto does not let %s view the entry", share.With)
		default:
			readers = append(readers, reader)
		}
	}
	slices.SortFunc(readers, func(a, b *member) int { return bytes.Compare(a.id[:], b.id[:]) })
	return slices.Compact(readers)
}

// sharedHome names a diary by a hash, since its readers see the name and must not learn of each other.
func sharedHome(owner *member, readers []*member) home {
	ids := slices.Clone(owner.id[:])
	for _, reader := range readers {
		ids = append(ids, reader.id[:]...)
	}
	return home{fmt.Sprintf("shared-%.6x", sha256.Sum256(ids)), diary.VisibilityMoltnet, readers}
}
