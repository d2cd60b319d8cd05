package lex

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func spelled(phrases []Phrase) string {
	var parts []string
	for _, p := range phrases {
		parts = append(parts, strings.TrimSpace(p.spelling))
	}
	return strings.Join(parts, ",")
}

func TestParse(t *testing.T) {
	for _, c := range []struct{ query, text, terms, required, excluded string }{
		{"", "", "", "", ""},
		{"the of", "the of", "", "", ""},
		{"rollout -canary rollouts", "rollout rollouts", "rollout", "", "canari"},
		{`why "blue green"?`, "why blue green?", "blue green", "blue green", ""},
		{"“state of art” -“red team” -#ops", "state of art", "state art", "state !of art", "red team,op"},
		{`a"b""c"d`, "a b c d", "b c d", "b,c", ""},
		{`"blue green`, `"blue green`, "blue green", "", ""},
		{`5" by 7" print`, `5" by 7" print`, "5 7 print", "", ""},
		{`"" "?" x`, "? x", "x", "", ""},
		{"blue-green - --force -5 -.5 ->", "blue-green - --force -5 -.5 ->", "blue green forc 5", "", ""},
		{`"rm -rf"`, "rm -rf", "rm rf", "rm rf", ""},
		{"数据库 -备份", "数据库", "数据 据库", "", "备 份"},
	} {
		q := Parse(c.query)
		got := []string{q.Text, strings.Join(q.Terms, " "), spelled(q.Required), spelled(q.Excluded)}
		if want := []string{c.text, c.terms, c.required, c.excluded}; !slices.Equal(got, want) {
			t.Errorf("Parse(%q) = %q, want %q", c.query, got, want)
		}
	}
}

func TestDates(t *testing.T) {
	for query, want := range map[string]string{
		"on 8 May 2023":           "@2023 @may @may-8",
		"May 8th":                 "@may @may-8",
		"the 8th of may":          "@may @may-8",
		"Sept. 3, 2021":           "@2021 @september @september-3",
		"what broke in October?":  "@october",
		"in may":                  "@may",
		"the March release":       "@march",
		"2023-05-08":              "@2023 @may @may-8",
		"2023-05-08T10:00:00Z":    "@2023 @may @may-8",
		"25/12/2023":              "@2023 @december @december-25",
		"2022":                    "@2022",
		"it may rain":             "",
		"May I ask":               "",
		"these 3 may fail":        "",
		"we march with Jan":       "",
		"port 8080, ratio 0.2023": "",
		"notes -October":          "",
	} {
		if got := strings.Join(slices.Sorted(slices.Values(Parse(query).Dates)), " "); got != want {
			t.Errorf("Parse(%q).Dates = %q, want %q", query, got, want)
		}
	}
}

func TestLongQuery(t *testing.T) {
	var query strings.Builder
	for i := range 500 {
		fmt.Fprintf(&query, "w%d -x%d ", i, i)
	}
	q := Parse(query.String() + `"ox" photosynthesis`)
	if len(q.Terms) != maxQueryTerms || !slices.Contains(q.Terms, "ox") || !slices.Contains(q.Terms, "photosynthesi") {
		t.Errorf("terms are %q", q.Terms)
	}
	if !q.Admits("an ox") || q.Admits("an ox", "x499") || q.Admits("a cow") {
		t.Error("a phrase was lost")
	}
}

func TestAdmits(t *testing.T) {
	for _, c := range []struct {
		query, fields string
		want          bool
	}{
		{"rollout", "anything", true},
		{"rollout -canary", "rollout|CANARIES", false},
		{"rollout -canary", "rollout of canaryd", true},
		{`"blue green"`, "a Blue/Green deploy", true},
		{`"blue green"`, "green blue", false},
		{`"blue green"`, "blue and green", false},
		{`"blue green"`, "blue|green", false},
		{`"blue" "green"`, "blue|green", true},
		{`-"blue green"`, "blue sky, green field", true},
		{`"to be or not"`, "To be, or not to be", true},
		{`"state of art"`, "state in art", false},
		{`"数据库"`, "检查数据库备份", true},
		{`-备份`, "检查数据库备份", false},
		{`-备份`, "准备。份额", true},
	} {
		if got := Parse(c.query).Admits(strings.Split(c.fields, "|")...); got != c.want {
			t.Errorf("%s admits %q: %v", c.query, c.fields, got)
		}
	}
}

func TestIndexed(t *testing.T) {
	for phrase, want := range map[string]bool{
		"canary": true, "库": true, "备份": true,
		"the": false, "the canary": false, "very very": false, "bye bye": false, "kiln/glaze": false, "哈哈哈": false,
	} {
		if got := Parse(`"` + phrase + `"`).Required[0].Indexed(); got != want {
			t.Errorf("%q is indexed: %v", phrase, got)
		}
	}
}

// FuzzSearch checks what the index relies on: well-formed terms, and phrases
// that agree with them.
func FuzzSearch(f *testing.F) {
	f.Add(`"blue green" -canary 8 May`, "Blue/green, l'été 3.14", 0, 0)
	f.Add(`"份额" "cans"`, strings.Repeat("准备。份额 ﷺ can ｶﾞ\xff ", 30), 100, 900)
	f.Add(`“ป่า” x`, strings.Repeat("ป่่่่่่่่่่่่่า é", 40)+"x", -1, 5)
	f.Fuzz(func(t *testing.T, query, content string, from, to int) {
		q, terms := Parse(query), Terms(content)
		for _, term := range slices.Concat(terms, q.Terms) {
			if term == "" || len(term) > maxTermBytes || !utf8.ValidString(term) || strings.ContainsAny(term, "@! \x00") {
				t.Fatalf("bad term %q", term)
			}
		}
		for _, p := range slices.Concat(q.Required, q.Excluded) {
			has := Query{Required: []Phrase{p}}.Admits(content)
			hasTerms := !slices.ContainsFunc(p.Terms(), func(term string) bool { return !slices.Contains(terms, term) })
			if has && !hasTerms || p.Indexed() && has != hasTerms {
				t.Fatalf("%q: has the phrase %v, has its terms %v", p.spelling, has, hasTerms)
			}
		}
		for _, text := range []string{content, strings.Repeat(content, 300/(len(content)+1)+2)} {
			if s := q.Snippet(text, from, to); !utf8.ValidString(s) || utf8.RuneCountInString(s) > snippetLength+2*longestWord+2 {
				t.Fatalf("bad snippet %q", s)
			}
		}
	})
}
