package lex

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestShortContentIsItsOwnSnippet(t *testing.T) {
	if got := Parse("kiln").Snippet("  A\n\nshort\x1b note. ", 5, 9); got != "A short note." {
		t.Errorf("got %q", got)
	}
}

func TestSnippetShowsTheMatch(t *testing.T) {
	filler := strings.Repeat("Crème  brûlée ﬁller\n", 2000)
	chinese := strings.Repeat("今天天气很好", 500)
	for _, c := range []struct{ query, content, want string }{
		{"kiln", filler + "the kiln cracked " + filler, "the kiln cracked"},
		{"kiln", filler + "the kiln", "the kiln"},
		{"kiln glaze", "kiln kiln kiln " + filler + "glazed in the kiln " + filler, "glazed in the kiln"},
		{`"blue green"`, "green, blue " + filler + "blue green " + filler, "blue green"},
		{`"to be or not"`, filler + "to be or not " + filler, "to be or not"},
		{"备份", chinese + "数据库备份" + chinese, "数据库备份"},
		{`"份额"`, chinese + "准备。份额" + chinese, "份额"},
	} {
		got := Parse(c.query).Snippet(c.content, 0, 0)
		length := utf8.RuneCountInString(got)
		if !strings.Contains(got, c.want) || !strings.HasPrefix(got, "…") || length < 200 || length > 260 {
			t.Errorf("%s: got %d characters, %q", c.query, length, got)
		}
		for w := range strings.FieldsSeq(strings.Trim(got, "…")) {
			if strings.Contains(c.content, " ") && !strings.Contains("Crème brûlée ﬁller cracked "+c.want+" ", w+" ") {
				t.Errorf("%s: %q is cut inside a word", c.query, got)
			}
		}
	}
}

func TestSnippetFollowsTheRange(t *testing.T) {
	filler := strings.Repeat("naïve   padding ", 100)
	content := "First kiln. " + filler + "Second kiln. " + filler
	second := strings.Index(content, "Second")
	for _, c := range []struct {
		query    string
		from, to int
		want     string
	}{
		{"absent", second, len(content), "…Second kiln."},
		{"absent", second + 2, 1 << 30, "…Second kiln."},
		{"absent", 0, 0, "First kiln."},
		{"absent", -5, 3, "First kiln."},
		{"absent", 1 << 30, 0, "First kiln."},
		{"kiln", 0, 0, "First kiln."},
		{"kiln", second, len(content), "Second kiln."},
	} {
		if got := Parse(c.query).Snippet(content, c.from, c.to); !strings.Contains(got, c.want) || !strings.HasSuffix(got, "…") {
			t.Errorf("%s in [%d, %d): got %q", c.query, c.from, c.to, got)
		}
	}
}

func BenchmarkSnippet(b *testing.B) {
	q, content := Parse("kiln order"), strings.Repeat("An order was placed on Tuesday. ", 3000)+"The kiln is on order."
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		q.Snippet(content, 0, 0)
	}
}
