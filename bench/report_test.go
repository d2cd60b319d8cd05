package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestALaterRunReplacesOnlyItsOwnParts(t *testing.T) {
	file := filepath.Join(t.TempDir(), "rows.json")
	save := func(part string, lines ...line) []line {
		results := report{file: file}
		if err := results.read(); err != nil {
			t.Fatal(err)
		}
		if err := results.replace(part, lines); err != nil {
			t.Fatal(err)
		}
		return results.lines()
	}
	first, second := line{What: "first", Result: 3, Target: atMost(2)}, line{What: "second"}
	save(parts[1].name, second)
	save(parts[0].name, line{What: "stale"}, line{What: "gone"})
	save(parts[0].name, first)
	if got := save(parts[1].name); !slices.Equal(got, []line{first, second}) {
		t.Errorf("the report holds %v", got)
	}
}

func TestThePlotPutsTheBetterSideOnTheRight(t *testing.T) {
	cases := []struct {
		result    float64
		target    target
		class     string
		doublings int
	}{
		{1, atMost(2), "met", 1},
		{4, atMost(2), "missed", -1},
		{4, atLeast(1), "met", 2},
		{1, above(1), "missed", 0},
		{0, atMost(0), "met", 0},
		{5, atMost(0), "missed", -plotDoublings},
		{-1, below(50), "met", plotDoublings},
	}
	lines := []line{{What: "without a target"}}
	for _, c := range cases {
		lines = append(lines, row{"a < b & c", count(c.result), "one", count(1), c.target}.line())
	}
	file := filepath.Join(t.TempDir(), "plot.svg")
	if err := plot(file, lines); err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Groups []struct {
			Class  string `xml:"class,attr"`
			Circle struct {
				X int `xml:"cx,attr"`
			} `xml:"circle"`
		} `xml:"g"`
	}
	text, _ := os.ReadFile(file) //nolint:gosec // The test names the file.
	if err := xml.Unmarshal(text, &picture); err != nil || len(picture.Groups) != 1+len(cases) {
		t.Fatalf("want the scale and %d rows, got %d groups and %v", len(cases), len(picture.Groups), err)
	}
	for i, c := range cases {
		if got := picture.Groups[1+i]; got.Class != c.class || got.Circle.X != plotTarget+c.doublings*plotDoubling {
			t.Errorf("%v against %s is drawn as %+v", c.result, c.target, got)
		}
	}
}
