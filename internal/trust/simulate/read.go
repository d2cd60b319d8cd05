package simulate

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

const maxRating = 10

var (
	// number is narrower than strconv's syntax, which has NaN, infinities and hexadecimal.
	number = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	// cutDecimal matches the two cells that a comma makes of a number such as 7,5.
	cutDecimal = regexp.MustCompile(`^[+-]?\d+,\d{1,3}$`)
	// plainNumber respells a decimal comma and a typographic minus. No rating is large enough to
	// have a comma between thousands.
	plainNumber = strings.NewReplacer(",", ".", "\u2212", "-").Replace
)

// ReadRatings reads rows of source, target and rating. A header and further columns are optional.
// It stops at the first row that it can't be sure of, with an error that names the line.
func ReadRatings(r io.Reader) ([]Rating, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	t, l := open(text)
	var ratings []Rating
	for t.text != "" {
		line := t.line
		cells, err := t.row()
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		// Files that were joined repeat their header.
		if len(cells) == 0 || slices.Equal(cells, l.header) {
			continue
		}
		rating, err := l.rating(cells, t.delimiter)
		if err != nil {
			if l.header == nil && len(ratings) == 0 {
				err = fmt.Errorf("%w\nIf this line is a title or a header, remove it, or head the columns source,target,rating", err)
			}
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		ratings = append(ratings, rating)
	}
	if len(ratings) == 0 {
		return nil, errors.New("there are no ratings; write one on each line, as source,target,rating")
	}
	return ratings, nil
}

func (l layout) rating(cells []string, delimiter rune) (Rating, error) {
	if len(cells) <= max(l.columns[0], l.columns[1]) {
		return Rating{}, fmt.Errorf("expected a source, a target and a rating, separated by %q, but found %.40q", delimiter, cells)
	}
	at := l.columns[2]
	if len(cells) <= at {
		return Rating{}, errors.New("the rating is missing; write one from -10 to 10")
	}
	if delimiter == ',' && l.header != nil && len(cells) > max(len(l.header), at+1) {
		if both := cells[at] + "," + cells[at+1]; cutDecimal.MatchString(both) {
			return Rating{}, fmt.Errorf("there are more cells than the header names; if the rating is %s, write %s, and else name the column", both, plainNumber(both))
		}
	}
	source, target := plainID(cells[l.columns[0]]), plainID(cells[l.columns[1]])
	value, err := parseRating(cells[at])
	return Rating{source, target, value}, cmp.Or(checkID("source", source), checkID("target", target), err)
}

func parseRating(cell string) (float64, error) {
	text := plainNumber(cell)
	if !number.MatchString(text) {
		return 0, fmt.Errorf("the rating %.40q is not a number; write one from -10 to 10", cell)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(value) > maxRating {
		return 0, fmt.Errorf("the rating %.40s is out of range; write one from -10 to 10", cell)
	}
	return value, nil
}

// plainID gives one spelling to ids that differ only in padding, or in how their accents are encoded.
func plainID(id string) string { return norm.NFC.String(strings.TrimFunc(id, textfile.IsPadding)) }

func checkID(role, id string) error {
	switch {
	case id == "":
		return fmt.Errorf("the %s is empty; give its id", role)
	case !utf8.ValidString(id):
		return fmt.Errorf("the %s %.40q is not UTF-8; save the file as CSV in UTF-8", role, id)
	case strings.ContainsFunc(id, unicode.IsControl):
		return fmt.Errorf("the %s %.40q holds a line break, a tab or another control character; remove it, or close the quote", role, id)
	}
	return nil
}
