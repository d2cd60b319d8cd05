package search

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
)

// A cue is a set of reasons to raise or lower a turn of a conversation.
type cue uint8

const (
	asks cue = 1 << iota
	opens
	brief
	bystander
)

func (c cue) String() string {
	var reasons []string
	for i, reason := range []string{"it asks a question", "it opens the conversation", "its length", "the query names another speaker"} {
		if c&(1<<i) != 0 {
			reasons = append(reasons, reason)
		}
	}
	return strings.Join(reasons, "; ")
}

func (c *candidate) adjust(why cue, value float64) {
	if value != 0 {
		c.cues |= why
		c.add(fromConversation, value)
	}
}

const (
	// briefLength is the length, in terms, of a turn that keeps half of what it has
	// apart from its own words. "Ada: Thanks!" sits beside good hits and says nothing.
	briefLength = 2
	// bystanderLoses is the share of its score that a turn gives up when the query
	// names another speaker. People mostly tell their own news.
	bystanderLoses = 0.4
)

// weighTurns lowers the lines of dialogue that are unlikely to hold an answer.
// It raises none, so that they don't crowd out notes in the same search.
func weighTurns(ranking []candidate, turns map[uuid.UUID]*index.Document, query string) {
	named := namedSpeakers(turns, query)
	for i := range ranking {
		c, turn := &ranking[i], turns[ranking[i].entry]
		if turn == nil || turn.Speaker == "" {
			continue
		}
		c.adjust(brief, -(c.score-c.parts[fromKeyword])*briefLength/float64(turn.Length+briefLength))
		if len(named) > 0 && !named[turn.Speaker] {
			c.adjust(bystander, -bystanderLoses*c.score)
		}
	}
}

// namedSpeakers returns the speakers that have a word of their label in the query.
func namedSpeakers(turns map[uuid.UUID]*index.Document, query string) map[string]bool {
	if len(turns) == 0 {
		return nil
	}
	asked, speakers, named := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, w := range lex.Words(query) {
		asked[w.Folded] = !w.Stop
	}
	for _, turn := range turns {
		speakers[turn.Speaker] = true
	}
	for speaker := range speakers {
		if slices.ContainsFunc(lex.Words(speaker), func(w lex.Word) bool { return asked[w.Folded] }) {
			named[speaker] = true
		}
	}
	return named
}
