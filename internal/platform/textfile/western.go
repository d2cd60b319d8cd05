package textfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// westernSigns are the marks that prose in Windows-1252 may hold, whatever its language.
const westernSigns = "€£©®™°§±×·•…–—‘’‚“”„«»\u00A0"

// westernAlphabets hold what is beyond ASCII in each language. The first is no language: Central
// European and Turkish Windows spell its letters with the same bytes, so any mix of them is safe.
var westernAlphabets = []string{
	"áâäçéëíîóôöúüß",
	"àâçèéêëîïôùûüœ", // French
	"áéíñóúü¿¡ºª",    // Spanish
	"àáâãçéêíóôõúºª", // Portuguese
	"àèéìòù",         // Italian
	"àçèéíïòóúü",     // Catalan
	"åäæéöø",         // Danish, Norwegian and Swedish
}

// misread matches what other code pages come to: a whole word beyond ASCII, or an accented capital,
// an opening quote or a sign in the middle of a word.
var misread = regexp.MustCompile(`[^\x00-\x7F\p{P}\p{Z}]{4}|\p{Ll}[À-Þ]|\pL[‚„]|\pL[“”£©®§±×•]\p{Ll}`)

// IsWestern reports whether text is not UTF-8, and reads in Windows-1252 as one Western language.
// Text in another code page then mixes alphabets, or has signs inside its words.
func IsWestern(text string) bool {
	letters, coded := map[rune]bool{}, false
	for line := range strings.Lines(text) {
		if utf8.ValidString(line) {
			continue
		}
		line, err := charmap.Windows1252.NewDecoder().String(line)
		if coded = true; err != nil || misread.MatchString(line) {
			return false
		}
		for _, r := range line {
			if r >= utf8.RuneSelf && !strings.ContainsRune(westernSigns, r) {
				letters[unicode.ToLower(r)] = true
			}
		}
	}
	return coded && slices.ContainsFunc(westernAlphabets, func(alphabet string) bool {
		for letter := range letters {
			if !strings.ContainsRune(alphabet, letter) {
				return false
			}
		}
		return true
	})
}
