package index

import (
	"crypto/sha256"
	"regexp"
	"strings"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
)

// Fields returns the texts of an entry that search looks at.
func Fields(e *ent.Entry) []string {
	fields := append([]string{e.Content}, e.Tags...)
	if e.Title != nil {
		fields = append(fields, *e.Title)
	}
	return fields
}

// Analyse counts an entry's terms. The terms of its date are among them, but
// add nothing to its length.
func Analyse(e *ent.Entry) (frequencies map[string]int, length int) {
	frequencies = map[string]int{}
	for _, field := range Fields(e) {
		for _, term := range lex.Terms(field) {
			frequencies[term]++
			length++
		}
	}
	for _, term := range lex.DateTerms(e.CreatedAt) {
		frequencies[term] = 1
	}
	return frequencies, length
}

// Digest is equal for two texts that differ only in case and spacing.
func Digest(text string) []byte {
	sum := sha256.Sum256([]byte(strings.ToLower(strings.Join(strings.Fields(text), " "))))
	return sum[:16]
}

var speakerLabel = regexp.MustCompile(`^\pL[\pL\pN_.'-]{0,23}(?: [\pL\pN_.'-]{1,23})?: `)

// speaker returns the label before a line of dialogue, as in "Ada: Hello".
func speaker(content string) string {
	return strings.TrimSuffix(speakerLabel.FindString(content), ": ")
}
