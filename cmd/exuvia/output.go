package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
)

// show prints a result: value with --json, and else whatever human prints.
func (c *cli) show(value any, human func()) error {
	if c.json {
		c.writeJSON(os.Stdout, value, "  ")
	} else {
		human()
	}
	return c.writeErr
}

func (c *cli) writeJSON(w io.Writer, value any, indentation string) {
	var b bytes.Buffer
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", indentation)
	c.writeErr = cmp.Or(c.writeErr, enc.Encode(value))
	c.write(w, escapeUnsafe(b.String()))
}

func (c *cli) write(w io.Writer, text string) {
	_, err := io.WriteString(w, text)
	c.writeErr = cmp.Or(c.writeErr, err)
}

// say prints one line of a result.
func (c *cli) say(format string, args ...any) {
	c.write(os.Stdout, safeLine(fmt.Sprintf(format, args...))+"\n")
}

// hint prints one line that is not part of the result. With --json it is an object too, so that a
// program can parse every line of stderr.
func (c *cli) hint(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if c.json {
		c.writeJSON(os.Stderr, map[string]string{"notice": text}, "")
	} else {
		fmt.Fprintln(os.Stderr, safeLine(text))
	}
}

// table prints rows in aligned columns.
func (c *cli) table(rows [][]string) {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = cmp.Or(safeLine(cell), "-")
		}
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	c.writeErr = cmp.Or(c.writeErr, w.Flush())
	c.write(os.Stdout, b.String())
}

// fields prints labels and their values, given in turn, and leaves out those with no value.
func (c *cli) fields(pairs ...string) {
	var rows [][]string
	for i := 0; i+1 < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			rows = append(rows, []string{pairs[i] + ":", pairs[i+1]})
		}
	}
	c.table(rows)
}

// showDeleted prints the result of a deletion.
func (c *cli) showDeleted(id, format string, args ...any) error {
	return c.show(map[string]string{"deletedId": id}, func() { c.say(format, args...) })
}

// when spells a time in UTC, as the time flags read one.
func when(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format("2006-01-02 15:04Z")
}

// number spells a figure with as many digits as it has.
func number(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }

// points spells a score, or a term of one, to two places at most.
func points(f float64) string { return number(math.Round(f*100) / 100) }

func graded(score float64, grade string) string {
	return fmt.Sprintf("%s (grade %s)", points(score), grade)
}

// showDocument prints a signed document as a file that others can verify.
func (c *cli) showDocument(document json.RawMessage) error {
	c.writeJSON(os.Stdout, document, "  ")
	return c.writeErr
}

func lower[T ~string](constant T) string { return strings.ToLower(string(constant)) }

// ifSet spells an optional value, and leaves a missing one empty.
func ifSet[T any](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

// yesIf spells a flag for [cli.fields], which leaves out one that is not set.
func yesIf(set bool) string {
	if set {
		return "yes"
	}
	return ""
}

// nonZero spells a count, and leaves 0 empty.
func nonZero(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}
