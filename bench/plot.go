package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"text/template"
)

//go:embed plot.svg.tmpl
var plotSource string

var plotTemplate = template.Must(template.New("plot").Parse(plotSource))

// The plot's measures, in pixels. Its scale is logarithmic, and ends at so many doublings from the target.
const (
	plotTop       = 56
	plotRow       = 22
	plotTarget    = 650
	plotDoubling  = 36
	plotDoublings = 3
	// The labels end at plotLabels, and the picture reaches as far to the left as they do.
	plotLabels = 528
	plotLetter = 7
	plotRight  = 900
)

// A mark is a line of the table, or a tick of the scale.
type mark struct {
	Label, Figure, Target string
	X, Y                  int
	Missed                bool
}

// plot draws how far each result lies from its target, with the better side always on the right.
func plot(file string, lines []line) error {
	var rows, ticks []mark
	left := plotLabels
	for _, l := range lines {
		if l.Target != (target{}) {
			m := l.mark(plotTop + len(rows)*plotRow)
			rows, left = append(rows, m), min(left, plotLabels-plotLetter*len(m.Label))
		}
	}
	if len(rows) == 0 {
		return errors.New("-plot: no row has a target")
	}
	for n := 1; n <= plotDoublings; n++ {
		label := fmt.Sprint(1<<n, "×")
		ticks = append(ticks, mark{Label: label, X: plotTarget - n*plotDoubling}, mark{Label: label, X: plotTarget + n*plotDoubling})
	}
	var picture bytes.Buffer
	err := plotTemplate.Execute(&picture, map[string]any{
		"Rows": rows, "Ticks": ticks, "Labels": plotLabels, "Target": plotTarget,
		"Left": left, "Width": plotRight - left, "Height": plotTop + len(rows)*plotRow,
	})
	if err != nil {
		return err
	}
	return os.WriteFile(file, picture.Bytes(), 0o644) //nolint:gosec // It is for the docs.
}

func (l line) mark(y int) mark {
	doublings := min(max(math.Log2(l.Target.margin(l.Result)), -plotDoublings), plotDoublings)
	m := mark{
		Label: l.What, Figure: cmp.Or(l.ratio(), l.Ours), Target: l.Target.String(),
		X: plotTarget + int(math.Round(doublings*plotDoubling)), Y: y, Missed: l.missed(),
	}
	if l.Against != "" {
		m.Label += " ÷ " + l.Against[:strings.LastIndex(l.Against, ": ")]
	}
	return m
}
