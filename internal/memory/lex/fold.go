package lex

import (
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A folded text has lost its differences of case, accent and width.
type folded struct {
	text   string
	shifts []shift
}

// A shift pairs offsets of the folded and the source text, just after a
// character whose length changed.
type shift struct{ folded, source int }

var foldedClusters = newMemo(foldCluster)

func fold(text string) folded {
	var shifts []shift
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); {
		if c := text[i]; c < utf8.RuneSelf {
			if 'A' <= c && c <= 'Z' {
				c += 'a' - 'A'
			}
			out = append(out, c)
			i++
			continue
		}
		size := clusterSize(text[i:])
		cluster := foldedClusters.get(text[i : i+size])
		out = append(out, cluster...)
		i += size
		if len(cluster) != size {
			shifts = append(shifts, shift{len(out), i})
		}
	}
	return folded{string(out), shifts}
}

// clusterSize measures the first character of text with the marks that may
// compose with it.
func clusterSize(text string) int {
	if r, size := utf8.DecodeRuneInString(text); r == utf8.RuneError {
		return size
	}
	return max(1, norm.NFKC.NextBoundaryInString(text, true))
}

// sourceOffset maps an offset in the folded text back to the source. It is only
// approximate inside a character that folded to several.
func (f folded) sourceOffset(offset int) int {
	i := sort.Search(len(f.shifts), func(i int) bool { return f.shifts[i].folded > offset })
	source := offset
	if i > 0 {
		source += f.shifts[i-1].source - f.shifts[i-1].folded
	}
	if i < len(f.shifts) {
		source = min(source, f.shifts[i].source)
	}
	return source
}

var (
	// Decomposition would glue these signs to a word, or turn them into spaces.
	signs = strings.NewReplacer("™", " ", "℠", " ", "´", "'")

	// Unicode gives these no decomposition, yet people type them as shown.
	plainLetters = strings.NewReplacer(
		"’", "'", "‘", "'", "ʼ", "'",
		"æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ð", "d", "þ", "th", "ħ", "h", "ŧ", "t", "ı", "i",
	)
)

func foldCluster(cluster string) string {
	cluster = signs.Replace(strings.ToValidUTF8(cluster, " "))
	cluster = norm.NFKD.String(cases.Fold().String(norm.NFKD.String(cluster)))
	base, _ := utf8.DecodeRuneInString(cluster)
	cluster = strings.Map(func(r rune) rune {
		// The breve makes й a letter of its own, not an accented и.
		if isOrnament(r) && (r != '\u0306' || !unicode.Is(unicode.Cyrillic, base)) {
			return -1
		}
		return r
	}, cluster)
	return norm.NFC.String(plainLetters.Replace(cluster))
}

// isOrnament reports whether a word stays the same word without r. The vowel
// signs of Indic scripts and Thai and the voicing marks of kana are no ornaments.
func isOrnament(r rune) bool {
	switch {
	case 0x0300 <= r && r <= 0x036F, 0x1AB0 <= r && r <= 0x1AFF, 0x1DC0 <= r && r <= 0x1DFF,
		0x20D0 <= r && r <= 0x20FF, 0xFE20 <= r && r <= 0xFE2F:
		return true // Accents.
	case 0x0590 <= r && r <= 0x06FF && unicode.Is(unicode.Mn, r), r == 0x0640:
		return true // Hebrew and Arabic points, which are mostly left unwritten, and the tatweel.
	case 0x1F3FB <= r && r <= 0x1F3FF:
		return true // Skin tones.
	}
	return unicode.In(r, unicode.Cf, unicode.Variation_Selector)
}
