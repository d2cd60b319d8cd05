package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestEveryConformanceItemNamesTestsThatExist(t *testing.T) {
	item, link := regexp.MustCompile(`^\| 12\.\d`), regexp.MustCompile(`\[(\w+)\]\(([^)]+_test\.go)\)`)
	items := 0
	for line := range strings.Lines(string(must(os.ReadFile("../docs/conformance.md"))(t))) {
		if !item.MatchString(line) {
			continue
		}
		items++
		tests := link.FindAllStringSubmatch(line, -1)
		if tests == nil {
			t.Errorf("no test is named in %s", line)
		}
		for _, test := range tests {
			source := must(os.ReadFile(filepath.Join("../docs", test[2])))(t) //nolint:gosec // The path is from this repository.
			if !regexp.MustCompile(`(?m)^func (\(.*\) )?` + test[1] + `\(t \*testing\.T\)`).Match(source) {
				t.Errorf("%s has no test %s", test[2], test[1])
			}
		}
	}
	equal(t, "the items of sections 12.1 to 12.4", items, 8+7+1+1)
}
