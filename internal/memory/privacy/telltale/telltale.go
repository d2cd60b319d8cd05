// Package telltale finds what a generalisation gives away of the entry that it was
// drawn from. It compares words, and knows nothing of meaning: a text that passes
// can still identify someone.
package telltale

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/exuvia-dev/exuvia/internal/memory/lex"
)

// Check is one of the three tests.
type Check string

// A name blocks, a specific detail warns, and reversibility is advice.
const (
	Name          Check = "NAME"
	Specificity   Check = "SPECIFICITY"
	Reversibility Check = "REVERSIBILITY"
)

const mostFindings = 50

// Finding is one thing that could lead back to the source.
type Finding struct {
	Check Check
	// Text is the words at fault, as the generalisation spells them.
	Text    *string
	Message string
}

// Review is the outcome of the three tests.
type Review struct {
	// Safe says that nothing blocks it.
	Safe     bool
	Findings []*Finding
}

func (r *Review) note(check Check, text, format string) {
	repeated := slices.ContainsFunc(r.Findings, func(f *Finding) bool { return strings.EqualFold(*f.Text, text) })
	if !repeated && len(r.Findings) < mostFindings {
		r.Findings = append(r.Findings, &Finding{check, &text, fmt.Sprintf(format, text)})
	}
}

// Compare reviews a generalisation. The names are those of the source's parties,
// and rare says whether a folded word is uncommon.
func Compare(generalisation, source string, names []string, rare func(string) bool) *Review {
	draft, original, r := Read(generalisation), Read(source), &Review{}
	for _, name := range names {
		if found := draft.find(name); found != "" {
			r.note(Name, found, "%q names someone that the source is about or was told by")
		}
	}
	r.Safe = len(r.Findings) == 0
	if r.Safe {
		r.checkPartsOfNames(draft, names)
	}
	r.checkDetails(draft, original, rare)
	r.checkOverlap(draft, original)
	return r
}

// checkPartsOfNames only warns, since "Parent" may as well open a sentence as stand for human:parent_456.
func (r *Review) checkPartsOfNames(draft *Text, names []string) {
	for _, name := range names {
		for _, part := range Read(name).words {
			for _, i := range draft.places[part.Folded] {
				if !part.Stop && draft.capitalised(i) {
					r.note(Specificity, draft.spelling(i), "%q is part of the name of someone that the source is about or was told by")
				}
			}
		}
	}
}

var dayWords = strings.Fields(`monday tuesday wednesday thursday friday saturday sunday yesterday today tonight tomorrow
	january february april june july august september october november december`)

func (r *Review) checkDetails(draft, source *Text, rare func(string) bool) {
	// A word is common if any of its forms in the source is.
	rareInSource, properInSource := map[string]bool{}, map[string]bool{}
	for i, w := range source.words {
		if was, seen := rareInSource[w.Stem]; was || !seen {
			rareInSource[w.Stem] = rare(w.Folded)
		}
		properInSource[w.Folded] = properInSource[w.Folded] || source.proper(i)
	}
	for i, w := range draft.words {
		switch text := draft.spelling(i); {
		case slices.Contains(dayWords, w.Folded), (w.Folded == "march" || w.Folded == "may") && i > 0 && unicode.IsUpper(rune(text[0])):
			r.note(Specificity, text, "%q is a date")
		case strings.ContainsFunc(w.Folded, unicode.IsDigit):
			r.note(Specificity, text, "%q is a number")
		case draft.proper(i), properInSource[w.Folded] && draft.capitalised(i):
			r.note(Specificity, text, "%q may name a place or a person")
		case rareInSource[w.Stem] && rare(w.Folded):
			r.note(Specificity, text, "%q is a rare word that the source has too")
		}
	}
}

// checkOverlap takes a text that is mostly the source's words for a retelling.
func (r *Review) checkOverlap(draft, source *Text) {
	own, theirs := stems(draft), stems(source)
	shared := 0
	for stem := range own {
		if theirs[stem] {
			shared++
		}
	}
	if 3*shared >= 2*len(own) && shared > 0 {
		r.Findings = append(r.Findings, &Finding{Check: Reversibility, Message: fmt.Sprintf(
			"%d of its %d main words are the source's, so whoever knows the circumstances could work back to it", shared, len(own))})
	}
}

func stems(t *Text) map[string]bool {
	all := map[string]bool{}
	for _, w := range slices.DeleteFunc(slices.Clone(t.words), func(w lex.Word) bool { return w.Stop }) {
		all[w.Stem] = true
	}
	return all
}
