package main

import (
	"fmt"
	"io"
	"log"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// An amount is a measured figure, with the format that gives its unit.
type amount struct {
	value  float64
	format string
}

func millis(d time.Duration) amount { return amount{d.Seconds() * 1000, "%.1f ms"} }
func perSecond(n float64) amount    { return amount{n, "%.0f/s"} }
func fraction(x float64) amount     { return amount{x, "%.3f"} }
func kilobytes(n float64) amount    { return amount{n / 1e3, "%.0f KB"} }
func megabytes(n float64) amount    { return amount{n / 1e6, "%.0f MB"} }
func count(n float64) amount        { return amount{n, "%.0f"} }

func (a amount) String() string { return fmt.Sprintf(a.format, a.value) }

// A target bounds a row's result. The zero value bounds nothing.
type target struct {
	Sign  string
	Bound float64
}

func atMost(bound float64) target  { return target{"≤", bound} }
func below(bound float64) target   { return target{"<", bound} }
func atLeast(bound float64) target { return target{"≥", bound} }
func above(bound float64) target   { return target{">", bound} }

func (t target) String() string {
	if t.Sign == "" {
		return ""
	}
	return fmt.Sprint(t.Sign, " ", t.Bound)
}

// margin is how many times better than the bound a result is.
func (t target) margin(result float64) float64 {
	result = max(result, 0) // A difference of two readings can fall below it.
	switch {
	case result == t.Bound:
		return 1
	case t == atMost(t.Bound) || t == below(t.Bound):
		return t.Bound / result
	}
	return result / t.Bound
}

func (t target) holds(result float64) bool {
	if t == above(t.Bound) || t == below(t.Bound) {
		return t.margin(result) > 1
	}
	return t.Sign == "" || t.margin(result) >= 1
}

// A row holds a figure of Exuvia's against another from the same run. Where it
// names no other, the target bounds the figure itself.
type row struct {
	what    string
	ours    amount
	against string
	other   amount
	target  target
}

// A line is a row as it is shown and saved.
type line struct {
	What, Ours, Against string
	Result              float64
	Target              target `json:",omitzero"`
}

func (r row) line() line {
	l := line{What: r.what, Ours: r.ours.String(), Result: r.ours.value, Target: r.target}
	if r.against != "" {
		l.Against, l.Result = fmt.Sprintf("%s: %s", r.against, r.other), r.ours.value/r.other.value
	}
	return l
}

func (l line) missed() bool { return !l.Target.holds(l.Result) }

func (l line) ratio() string {
	if l.Against == "" {
		return ""
	}
	return fmt.Sprintf("%.2f", l.Result)
}

func (l line) cells() []string {
	bound := l.Target.String()
	if l.missed() {
		bound += ", **missed**"
	}
	return []string{l.What, l.Ours, l.Against, l.ratio(), bound}
}

// A table collects the lines of the part that is running.
type table struct{ lines []line }

// add also shows the row at once, since a whole run takes long.
func (t *table) add(r row) {
	log.Print(strings.Join(r.line().cells(), " | "))
	t.lines = append(t.lines, r.line())
}

// printTable writes Markdown, and returns an error if a target was missed.
func printTable(to io.Writer, lines []line) error {
	if len(lines) == 0 {
		return nil
	}
	out := tabwriter.NewWriter(to, 0, 0, 1, ' ', 0)
	write := func(cells ...string) { fmt.Fprintf(out, "| %s\t|\n", strings.Join(cells, "\t| ")) }
	write("What", "Exuvia", "Against", "Ratio", "Target")
	write(slices.Repeat([]string{"---"}, 5)...)
	misses := 0
	for _, l := range lines {
		write(l.cells()...)
		if l.missed() {
			misses++
		}
	}
	if err := out.Flush(); err != nil || misses == 0 {
		return err
	}
	return fmt.Errorf("targets missed: %d", misses)
}

// percentile returns the time that the given share of times do not exceed.
func percentile(times []time.Duration, share float64) time.Duration {
	return slices.Sorted(slices.Values(times))[int(share*float64(len(times)-1))]
}

func median(times []time.Duration) time.Duration { return percentile(times, 0.5) }
