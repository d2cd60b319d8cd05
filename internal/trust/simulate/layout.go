package simulate

import (
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// maxTitleLines is how far down a header is looked for.
const maxTitleLines = 20

// columnNames are what a header may call the source, the target and the rating, best first.
var columnNames = [3][]string{
	{"source", "source_id", "src", "from", "rater", "endorser"},
	{"target", "target_id", "dst", "to", "ratee", "endorsee"},
	{"rating", "score", "weight", "value", "trust"},
}

// A layout says where a table keeps its ratings.
type layout struct {
	columns [3]int   // Those of the source, the target and the rating.
	header  []string // Nil if there is none.
}

var headless = layout{columns: [3]int{0, 1, 2}}

// open finds how text is laid out, and returns it from where its ratings start. Lines are taken for
// a title only above a header: with none, they may as well be ratings that are broken.
func open(text string) (table, layout) {
	if first, _, _ := strings.Cut(text, "\n"); len(first) == len("sep=,") && strings.HasPrefix(first, "sep=") {
		text = text[len(first):] // This is a hint for Excel, and the rows show the same.
	}
	rest := text
	for line := 1; line <= maxTitleLines && rest != ""; line++ {
		var plain []table
		for _, delimiter := range textfile.Delimiters {
			t := table{rest, delimiter, line}
			cells, _ := t.row() // With the wrong delimiter a row may not parse.
			if l, ok := asHeader(cells); ok {
				return t, l
			}
			if len(cells) >= 3 && number.MatchString(plainNumber(cells[2])) {
				plain = append(plain, table{text, delimiter, 1})
			}
		}
		if len(plain) > 0 {
			// Decimal commas can make a row fit two ways. They come after the true delimiter.
			return slices.MinFunc(plain, func(a, b table) int {
				return strings.IndexRune(rest, a.delimiter) - strings.IndexRune(rest, b.delimiter)
			}), headless
		}
		_, rest, _ = strings.Cut(rest, "\n")
	}
	return table{text, firstDelimiter(text), 1}, headless
}

// firstDelimiter is a guess for text that holds no rating, so that its error is about the right cell.
func firstDelimiter(text string) rune {
	if i := strings.IndexAny(text, textfile.Delimiters); i >= 0 {
		return rune(text[i])
	}
	return ','
}

// asHeader reads a row that names all three columns in any order, or that has the usual order and
// names the rating or both agents.
func asHeader(cells []string) (layout, bool) {
	if len(cells) < 3 || slices.ContainsFunc(cells[:3], number.MatchString) {
		return layout{}, false
	}
	l := layout{header: cells}
	for role, names := range columnNames {
		l.columns[role] = findColumn(cells, names)
	}
	switch l.columns {
	case [3]int{-1, -1, 2}, [3]int{0, -1, 2}, [3]int{-1, 1, 2}, [3]int{0, 1, -1}:
		l.columns = headless.columns
	}
	return l, !slices.Contains(l.columns[:], -1)
}

func findColumn(header, names []string) int {
	for _, name := range names {
		// Data sets often write their header as a comment.
		isName := func(cell string) bool { return strings.EqualFold(strings.TrimLeft(cell, "# "), name) }
		if i := slices.IndexFunc(header, isName); i >= 0 {
			return i
		}
	}
	return -1
}
