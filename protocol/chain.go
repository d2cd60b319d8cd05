package protocol

import (
	"fmt"
	"maps"
	"slices"
)

// A Break names the first link at which a chain stops proving anything.
type Break struct {
	Sequence int
	Reason   string // One of the Break constants, for programs.
	Message  string // For people.
}

func (b *Break) Error() string { return fmt.Sprintf("link %d: %s", b.Sequence, b.Message) }

// The reasons for a [Break]. Their values never change.
const (
	BreakSequence  = "out_of_sequence"
	BreakPrevious  = "previous_mismatch"
	BreakSignature = "signature_invalid"
	BreakReference = "reference_invalid"
	BreakText      = "text_altered"
	BreakErased    = "text_missing"
	BreakHead      = "head_missing"
)

// A Chain checks a diary's links as they are given to it, oldest first. Its
// methods return nil while all is well: compare that with nil before storing it
// in an error.
type Chain struct {
	diary string
	head  string
	// places holds each link's sequence number by its hash.
	places map[Hash]int
	// spent holds the links that have no text to correct or redact.
	spent map[int]bool
	// erased holds the entries without text that no redaction has accounted for yet.
	erased map[int]bool
}

// NewChain returns the empty chain of the diary with this ID.
func NewChain(diary string) *Chain {
	return &Chain{diary: diary, head: Genesis, places: map[Hash]int{}, spent: map[int]bool{}, erased: map[int]bool{}}
}

// Length returns the number of links that have passed.
func (c *Chain) Length() int { return len(c.places) }

// Head returns the last link's hash, or [Genesis].
func (c *Chain) Head() string { return c.head }

// Append checks the next link against the key that its author had then.
func (c *Chain) Append(l Link, key PublicKey) *Break {
	next, earlier := c.Length()+1, max(l.Corrects, l.Redacts)
	l.Diary = c.diary
	switch isRedaction := l.Redacts != 0; {
	case l.Sequence != next:
		return &Break{next, BreakSequence, fmt.Sprintf("it is missing or out of place; link %d stands there", l.Sequence)}
	case !l.SignedBy(key):
		return &Break{next, BreakSignature, "its author did not sign it as it stands"}
	case l.Previous != c.Head():
		return &Break{next, BreakPrevious, "it was signed to follow another link"}
	case isRedaction == (l.TextHash != nil) || isRedaction && l.Corrects != 0:
		return &Break{next, BreakReference, "it must either add an entry or redact one"}
	case min(l.Corrects, l.Redacts) < 0 || earlier >= next || c.spent[earlier]:
		return &Break{next, BreakReference, "it corrects or redacts something that is no earlier entry"}
	case isRedaction:
		c.spent[next], c.spent[l.Redacts] = true, true
		delete(c.erased, l.Redacts)
	}
	hash := l.Hash()
	c.places[hash], c.head = next, hash.String()
	return nil
}

// CheckText holds an entry's text against the link that was just appended. Nil
// says that it was erased, which a later redaction must then account for. Leave
// the call out for a text that is only withheld.
func (c *Chain) CheckText(l Link, text *EntryText) *Break {
	if text == nil {
		c.erased[l.Sequence] = true
		return nil
	}
	if hash, err := text.Hash(); err != nil || l.TextHash == nil || hash != *l.TextHash {
		return &Break{l.Sequence, BreakText, "the entry's title, content, tags or metadata are not what its author signed"}
	}
	return nil
}

// Close makes the checks that need all links.
func (c *Chain) Close() *Break {
	if len(c.erased) > 0 {
		return &Break{slices.Min(slices.Collect(maps.Keys(c.erased))), BreakErased, "the entry's text is gone, and no redaction accounts for that"}
	}
	return nil
}

// Find returns the sequence number of the link with a hash. A chain can't show
// that its own tail is whole, so look for a head that you know from elsewhere.
func (c *Chain) Find(head Hash) (int, *Break) {
	if sequence, found := c.places[head]; found {
		return sequence, nil
	}
	return 0, &Break{c.Length() + 1, BreakHead, fmt.Sprintf("no link has the hash %s, so the chain was cut short or rewritten", head)}
}
