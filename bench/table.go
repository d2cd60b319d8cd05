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
	text  string
	holds func(result float64) bool
}

func atMost(bound float64) target {
	return target{fmt.Sprint("≤ ", bound), func(result float64) bool { return result <= bound }}
}

func atLeast(bound float64) target {
	return target{fmt.Sprint("≥ ", bound), func(result float64) bool { return result >= bound }}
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

func (r row) result() float64 {
	if r.against == "" {
		return r.ours.value
	}
	return r.ours.value / r.other.value
}

func (r row) missed() bool { return r.target.holds != nil && !r.target.holds(r.result()) }

func (r row) cells() []string {
	against, ratio, bound := "", "", r.target.text
	if r.against != "" {
		against, ratio = fmt.Sprintf("%s: %s", r.against, r.other), fmt.Sprintf("%.2f", r.result())
	}
	if r.missed() {
		bound += ", **missed**"
	}
	return []string{r.what, r.ours.String(), against, ratio, bound}
}

type table struct{ rows []row }

// add also shows the row at once, since a whole run takes long.
func (t *table) add(r row) {
	log.Print(strings.Join(r.cells(), " | "))
	t.rows = append(t.rows, r)
}

// print writes the table as Markdown, and returns an error if a target was missed.
func (t *table) print(to io.Writer) error {
	if len(t.rows) == 0 {
		return nil
	}
	out := tabwriter.NewWriter(to, 0, 0, 1, ' ', 0)
	line := func(cells ...string) { fmt.Fprintf(out, "| %s\t|\n", strings.Join(cells, "\t| ")) }
	line("What", "Exuvia", "Against", "Ratio", "Target")
	line(slices.Repeat([]string{"---"}, 5)...)
	misses := 0
	for _, r := range t.rows {
		line(r.cells()...)
		if r.missed() {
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
