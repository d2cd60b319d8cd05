package bundle

import (
	"fmt"
	"slices"

	"github.com/exuvia-dev/exuvia/protocol"
)

// A link may be without its entry in two ways, and a forger could use either to
// take an entry out: nothing signs a withheld mark, and anyone can sign a redaction.

// An erasure is a redaction of another agent's entry, which only the diary's owner may make.
type erasure struct{ link, of int }

func (d *diary) redact(link protocol.Link) *protocol.Break {
	if link.Author != d.authorOf[link.Redacts-1] {
		if link.Author != d.owner {
			return &protocol.Break{
				Sequence: link.Sequence, Reason: ReasonRedaction,
				Message: fmt.Sprintf("%s redacts link %d, and is neither its author nor the diary's owner", link.Author, link.Redacts),
			}
		}
		d.erasures = append(d.erasures, erasure{link.Sequence, link.Redacts})
	}
	if at, found := slices.BinarySearch(d.Withheld, link.Redacts); found {
		d.Withheld = slices.Delete(d.Withheld, at, at+1)
	}
	d.Redacted++
	return nil
}

// unpinnedErasures returns those that no expected head covers. Only the file says
// that their signer owns the diary.
func (d *diary) unpinnedErasures() []erasure {
	return slices.DeleteFunc(slices.Clone(d.erasures), func(e erasure) bool { return e.link <= d.Pinned })
}

// checkGaps needs the whole chain, and to know how far it is pinned.
func (d *diary) checkGaps(allowWithheld bool) *protocol.Break {
	for _, e := range d.unpinnedErasures() {
		if e.of <= d.Pinned {
			return &protocol.Break{Sequence: e.of, Reason: ReasonRedaction, Message: fmt.Sprintf(
				"its entry was erased after the head that you gave, and not by its author; give a head from link %d on, if you know one", e.link)}
		}
	}
	if len(d.Withheld) > 0 && !allowWithheld {
		return &protocol.Break{
			Sequence: d.Withheld[0], Reason: ReasonWithheld,
			Message: "its entry is missing; the file says that it was withheld from the exporter, which nothing signs",
		}
	}
	return nil
}

// checkSubstance refuses a bundle that passes only because what was to be checked is not in it.
func (v *verifier) checkSubstance() {
	switch {
	case len(v.Problems) > 0:
	case v.unsigned > 0 && v.Records["link"] == 0 && len(v.leaves) == 0:
		v.Problems = append(v.Problems, Problem{Reason: ReasonUnsigned, Message: "nothing in the file is signed, so anyone could have written it"})
	case v.Records["anchor"] == 0 && (v.expected.Sender != "" || v.expected.Confirm != nil):
		v.Problems = append(v.Problems, Problem{
			Reason: ReasonUnanchored, Message: "the file has no anchor to check; if they were still pending, export it again",
		})
	}
}
