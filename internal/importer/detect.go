package importer

import (
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

const (
	// headBytes is how much of a file its format is told from.
	headBytes = 1 << 20
	// maxTitleLines is how far down a header, or the first row, is looked for.
	maxTitleLines = 30
)

// detect goes by the text before the name, which is often just .txt or .json.
func (p *parser) detect(name, head string) (Format, error) {
	lines := firstLines(head)
	switch {
	case textfile.Trim(head) == "":
		return "", errors.New("the input is empty")
	case len(lines) > 0 && bundle.IsBundle([]byte(lines[0])):
		return Bundle, nil // Read in any other way, it would lose who may see its entries.
	case strings.Contains(head, `"`+bundle.Format+`"`) && len(lines) > 0 && !isRow(lines[0]) && strings.ContainsAny(lines[0][:1], "[{"):
		return "", errors.New("this seems to be an export that was reformatted; import the file as it was written")
	case p.Format != "":
		return p.Format, nil
	case len(lines) == 0:
		return "", errors.New("the input has no rows")
	case strings.HasPrefix(head, "PK\x03\x04"), strings.HasPrefix(head, "\xD0\xCF\x11\xE0"):
		return "", errors.New("this is a workbook or a compressed file; save it as CSV, or unpack it first")
	case strings.HasPrefix(head, "\x1F\x8B"):
		return "", errors.New("this file is compressed; unpack it first")
	case isRow(lines[0]):
		return JSONLines, nil
	case isMarkdown(name):
		return Markdown, nil
	}
	return detectLayout(strings.ToLower(path.Ext(name)), lines)
}

func detectLayout(extension string, lines []string) (Format, error) {
	first := lines[0]
	isTable := extension == ".csv" || extension == ".tsv"
	opens := !isTable && (first[0] == '{' || first[0] == '[')
	switch {
	case opens && (first[0] == '[' || first == "{" || slices.ContainsFunc(lines, opensList)):
		return JSON, nil
	// It has a title, or its first row is broken or longer than the head.
	case extension == ".jsonl", !isTable && slices.ContainsFunc(lines, isRow), opens && len(lines) == 1:
		return JSONLines, nil
	case opens:
		return JSON, nil
	case first == "---":
		return Markdown, nil
	case strings.Contains(first, "\x00"):
		return "", errors.New("this is not a text file; give JSON Lines, JSON, CSV or Markdown")
	}
	return CSV, nil
}

// isFiller matches a line that is blank, a comment, a code fence or Excel's hint about the delimiter.
var isFiller = regexp.MustCompile("^(?:$|//|```\\w*$|sep=.?$)").MatchString

// firstLines leaves out the filler.
func firstLines(head string) (lines []string) {
	for line := range strings.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = textfile.Trim(line); !isFiller(line) {
			if lines = append(lines, line); len(lines) == maxTitleLines {
				break
			}
		}
	}
	return lines
}

// isRow reports whether a line is a whole JSON object that does not just wrap a list of rows.
func isRow(line string) bool {
	fields, err := parseObject([]byte(line))
	hasText := slices.ContainsFunc(fields, func(f field) bool { return marksRow(f.name, f.value[0]) })
	hasList := slices.ContainsFunc(fields, func(f field) bool { return isListName(f.name) && f.value[0] == '[' })
	return err == nil && (hasText || !hasList)
}

var listKey = regexp.MustCompile(`(?i)"(` + strings.Join(listNames, "|") + `)"\s*:\s*(\[|$)`)

func opensList(line string) bool { return listKey.MatchString(line) && !isRow(line) }

func isMarkdown(name string) bool {
	return slices.Contains([]string{".md", ".markdown", ".mdx"}, strings.ToLower(path.Ext(name)))
}
