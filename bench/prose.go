package main

import (
	"math/rand/v2"
	"strings"
)

const (
	lexicon    = 50_000
	queryWords = 5
)

var syllables = strings.Fields("ba de ki lo mu na pe ri so tu va we zi ko ma ne pa re si to la me ni po ru sa te vi da ga")

// A babbler makes up text whose words are as common as those of English without
// its stop words: by Zipf's law, with the commonest at one in a hundred.
type babbler struct {
	*rand.Rand
	ranks *rand.Zipf
}

func newBabbler(seed uint64) babbler {
	dice := rand.New(rand.NewPCG(seed, 0)) //nolint:gosec // The text is to repeat.
	return babbler{dice, rand.NewZipf(dice, 1.01, 11, lexicon)}
}

func (b babbler) text(words int) string {
	var text strings.Builder
	base := uint64(len(syllables))
	for range words {
		for digits := b.ranks.Uint64() + base; digits > 0; digits /= base {
			text.WriteString(syllables[digits%base])
		}
		text.WriteByte(' ')
	}
	return strings.TrimSpace(text.String())
}

func (b babbler) texts(n, words int) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = b.text(words)
	}
	return all
}
