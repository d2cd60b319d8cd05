// Package docs holds the manual to the repository. The tests of cmd/exuvia run its commands.
package docs

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"
)

var (
	codeBlock  = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	link       = regexp.MustCompile(`\[([^\]]*)\]\(([^)#]*)#?([^)]*)\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInSlugs = regexp.MustCompile(`[^\pL\pN _-]`)
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path) //nolint:gosec // The path is in this repository.
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func pages() []string {
	guides, _ := filepath.Glob("*.md") // The pattern is well formed.
	return append(guides, "../README.md", "../examples/README.md")
}

func proseOf(t *testing.T, page string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(read(t, page), "")
}

// anchorsOf spells a page's headings as GitHub does.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	t.Helper()
	for _, found := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInSlugs.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return anchors
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	for _, page := range pages() {
		for _, found := range link.FindAllStringSubmatch(proseOf(t, page), -1) {
			text, target, anchor := found[1], page, found[3]
			if found[2] != "" {
				target = filepath.Join(filepath.Dir(page), found[2])
			}
			switch _, err := os.Stat(target); {
			case strings.Contains(found[2], "://"):
			case err != nil:
				t.Errorf("%s: %v", page, err)
			case anchor != "" && !slices.Contains(anchorsOf(t, target), anchor):
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			case strings.HasSuffix(target, "_test.go") && !strings.Contains(text, "`") && !strings.Contains(read(t, target), " "+text+"(t *testing.T) {"):
				t.Errorf("%s: %s has no test %s", page, target, text)
			}
		}
	}
}

func TestTheREADMELeadsToEveryPage(t *testing.T) {
	readme := read(t, "../README.md")
	for _, page := range pages() {
		if filepath.Dir(page) == "." && !strings.Contains(readme, "(docs/"+page+")") {
			t.Errorf("the README has no link to %s", page)
		}
	}
}

func TestEveryRequirementAndThreatNamesATest(t *testing.T) {
	for page, sections := range map[string]map[string]int{
		"conformance.md": {"12.1 (%d)": 8, "12.2 (%d)": 7},
		"security.md":    {"T%d": 10},
	} {
		for label, count := range sections {
			for i := range count {
				wantTestFor(t, page, fmt.Sprintf(label, i+1))
			}
		}
	}
	wantTestFor(t, "conformance.md", "12.3")
	wantTestFor(t, "conformance.md", "12.4")
}

func wantTestFor(t *testing.T, page, item string) {
	t.Helper()
	if !regexp.MustCompile(`(?m)^\| ` + regexp.QuoteMeta(item) + ` .*_test\.go\)`).MatchString(read(t, page)) {
		t.Errorf("%s names no test for %s", page, item)
	}
}

func TestEveryQueryIsValid(t *testing.T) {
	schema := gqlparser.MustLoadSchema(&ast.Source{Input: read(t, "../schema.graphqls")})
	for _, page := range pages() {
		for _, block := range codeBlock.FindAllStringSubmatch(read(t, page), -1) {
			if block[1] != "graphql" {
				continue
			}
			if _, errs := gqlparser.LoadQueryWithRules(schema, block[2], nil); errs != nil {
				t.Errorf("%s: %v in\n%s", page, errs, block[2])
			}
		}
	}
}
