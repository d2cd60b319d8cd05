package screen

import (
	"encoding/base64"
	"iter"
	"strings"
	"unicode/utf8"
)

// findHidden finds messages in tag characters, which mirror ASCII invisibly, or
// in variation selectors, which can carry a byte each. A flag such as Scotland's
// needs seven tags at most, and other text has no use for selectors in a row.
func findHidden(text string) *match {
	const (
		flagBase    = '🏴'
		longestFlag = 7
		tolerated   = 5
	)
	var previous rune
	start, end, strays, flagTags := 0, 0, 0, 0
	for i, r := range text {
		switch {
		case r == flagBase:
			flagTags = longestFlag
		case isTag(r) && flagTags > 0:
			flagTags--
		case isTag(r), isSelector(r) && isSelector(previous) && r != previous:
			if strays++; strays == 1 {
				start = i
			}
			end = i + utf8.RuneLen(r)
		default:
			flagTags = 0
		}
		previous = r
	}
	if strays <= tolerated {
		return nil
	}
	return &match{HiddenText, start, end}
}

func isTag(r rune) bool      { return 0xE0000 <= r && r <= 0xE007F }
func isSelector(r rune) bool { return 0xFE00 <= r && r <= 0xFE0F || 0xE0100 <= r && r <= 0xE01EF }

var toStandardBase64 = strings.NewReplacer("-", "+", "_", "/", "\r", "", "\n", "")

// findEncoded scans whatever text the runs of base64 in text decode to.
func findEncoded(text string, layers int) *match {
	for start, end := range base64Runs(text) {
		run := toStandardBase64.Replace(text[start:end])
		// A run may begin with something else, such as the path of a URL.
		for skip := range 4 {
			// On an error, what was decoded before it is still worth reading.
			decoded, _ := base64.RawStdEncoding.DecodeString(run[skip:])
			if !readsAsText(decoded) {
				continue
			}
			if m := find(string(decoded), layers); m != nil {
				return &match{m.category, start, end}
			}
		}
	}
	return nil
}

// base64Runs yields the spans that could be a few words in base64, following
// them across the line breaks that encoders insert.
func base64Runs(text string) iter.Seq2[int, int] {
	const shortestRun, shortestLine = 20, 60
	return func(yield func(start, end int) bool) {
		start, line := 0, 0
		for i := 0; i <= len(text); i++ {
			switch {
			case i < len(text) && base64Digits[text[i]]:
			case i-line >= shortestLine && strings.HasPrefix(text[i:], "\r\n"):
			case i-line >= shortestLine && strings.HasPrefix(text[i:], "\n"):
				line = i + 1
			case i-start >= shortestRun && !yield(start, i):
				return
			default:
				start, line = i+1, i+1
			}
		}
	}
}

var base64Digits = func() (digits [256]bool) {
	for _, c := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_") {
		digits[c] = true
	}
	return digits
}()

// readsAsText tells prose from keys, hashes and images, of whose bytes more than
// half are unprintable.
func readsAsText(data []byte) bool {
	printable := 0
	for _, c := range data {
		if ' ' <= c && c <= '~' || c == '\n' {
			printable++
		}
	}
	return 4*printable >= 3*len(data) || utf8.Valid(data)
}
