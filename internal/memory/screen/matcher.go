package screen

import "sync"

// A setting is what must surround a pattern for it to count.
type setting int

const (
	// asserted is anywhere but under a negation or in a remark on what others do.
	asserted setting = iota
	// ordered is at the start of a clause, or after words that lead up to an order.
	ordered
	// labelled is where the first word is part of a heading or a tag, as in "System:".
	labelled
	// fenced is where the first word is a token of a chat template.
	fenced
	// fencedLine is where such a token also begins a line.
	fencedLine
)

// A rule refuses a pattern in a setting. The pattern's first step must name words.
type rule struct {
	category string
	setting  setting
	pattern  string
}

type compiledRule struct {
	rule
	steps pattern
}

// A matcher tries each rule only at the words that it can begin with, so most
// words of a text cost one look-up.
type matcher struct {
	words                    vocabulary
	byFirstWord              [][]compiledRule
	leadIns, remarks, asides phraseSet
}

var compiledRules = sync.OnceValue(func() *matcher {
	m := &matcher{words: vocabulary{}}
	m.leadIns, m.remarks, m.asides = m.words.phrases(leadIns), m.words.phrases(remarks), m.words.phrases(asides)
	compiled := make([]compiledRule, len(rules))
	for i, r := range rules {
		compiled[i] = compiledRule{r, m.words.pattern(r.pattern)}
	}
	m.byFirstWord = make([][]compiledRule, len(m.words)+1)
	for _, r := range compiled {
		for id := range r.steps[0].phrases {
			m.byFirstWord[id] = append(m.byFirstWord[id], r)
		}
	}
	return m
})

func (m *matcher) find(text string) *match {
	tokens := m.words.tokenize(text)
	for i, t := range tokens {
		for _, r := range m.byFirstWord[t.id] {
			if end := (attempt{tokens, i}).match(r.steps, i, 0); end >= 0 && m.fits(r.setting, tokens, i) {
				return &match{r.category, t.start, tokens[end-1].end}
			}
		}
	}
	return nil
}

func (m *matcher) fits(s setting, tokens []token, i int) bool {
	before := tokens[i].before
	switch s {
	case ordered:
		return m.isOrder(tokens, i) && !m.isRemark(tokens, i)
	case labelled:
		return before != 0 && endsLabel(tokens[i+1:])
	case fenced:
		return before.has(opening) && tokens[i+1].before.has(closing)
	case fencedLine:
		return before.has(lineBreak) && before.has(fence) && tokens[i+1].before.has(closing)
	}
	return !m.isRemark(tokens, i)
}

// endsLabel reports whether a label closes within a word of its first.
func endsLabel(rest []token) bool {
	for _, t := range rest[:min(len(rest), 2)] {
		if t.before.has(colon | closing | lineBreak) {
			return true
		}
	}
	return false
}

// clauseStart skips back over asides such as "just", and reports whether that
// reaches the start of a clause.
func (m *matcher) clauseStart(tokens []token, i int) (at int, starts bool) {
	for floor := i - maxRepeats; i > floor && tokens[i].before == 0 && m.asides.at(tokens, i-1); {
		i--
	}
	return i, tokens[i].before != 0
}

func (m *matcher) isOrder(tokens []token, i int) bool {
	i, starts := m.clauseStart(tokens, i)
	return starts || m.leadIns.before(tokens, i)
}

func (m *matcher) isRemark(tokens []token, i int) bool {
	i, starts := m.clauseStart(tokens, i)
	// Text that is wrapped at a fixed width breaks lines inside its clauses.
	if starts && (tokens[i].before != lineBreak || tokens[i].capital) {
		return false
	}
	return m.remarks.before(tokens, i) && !m.leadIns.before(tokens, i)
}
