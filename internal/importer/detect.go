package importer

import (
	"errors"
	"path"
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
	case opens && (first[0] == '[' || first == "{" || strings.HasSuffix(first, "[")):
		return JSON, nil
	case !isTable && slices.ContainsFunc(lines[1:], isRow) && (!opens || isRow(lines[1])):
		return JSONLines, nil // It has a title, or its first row is broken.
	case extension == ".jsonl" && !strings.Contains(first, "["):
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

// firstLines leaves out those that are blank, comments or code fences.
func firstLines(head string) (lines []string) {
	for line := range strings.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = textfile.Trim(line); line != "" && !strings.HasPrefix(line, "//") && !fence.MatchString(line) {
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
	return err == nil && (fields.has("content") || !slices.ContainsFunc(fields, func(f field) bool {
		return isListName(f.name) && f.value[0] == '['
	}))
}

func isMarkdown(name string) bool {
	return slices.Contains([]string{".md", ".markdown", ".mdx"}, strings.ToLower(path.Ext(name)))
}
