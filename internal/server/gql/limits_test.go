package gql

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/99designs/gqlgen/graphql"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

// bareServer has the default limits and no database, so whatever it refuses costs no SQL.
func bareServer(t testing.TB) *Server {
	t.Helper()
	s, err := New(Config{Limits: limit.Defaults()})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// verdict is "" for a query that may run, and else the code and the reason of its refusal.
func (s *Server) verdict(t *testing.T, query string) string {
	t.Helper()
	if _, errs := s.examine(graphql.StartOperationTrace(t.Context()), &graphql.RawParams{Query: query}); errs != nil {
		refusal := fault.From(errs[0])
		return string(refusal.Code) + " " + refusal.Reason
	}
	return ""
}

// numbered repeats a text, with a running number for each # and the next for each +.
func numbered(times int, text string) string {
	var all strings.Builder
	for i := range times {
		all.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "#", fmt.Sprint(i)), "+", fmt.Sprint(i+1)))
	}
	return all.String()
}

// vouchChain follows vouches so many times, at three levels each, and then selects last.
func vouchChain(hops int, first, last string) string {
	return "{ viewer { " + strings.Repeat("vouchesGiven(first: "+first+") { nodes { subject { ", hops) + last + strings.Repeat(" } } }", hops) + " } }"
}

func TestEachLimitOnAQueryHoldsAtItsBoundary(t *testing.T) {
	s := bareServer(t)
	tagged := func(tags int) string {
		return "{ publicFeed(tags: [" + strings.Repeat(`"a" `, tags) + "]) { totalCount } }"
	}
	wide := func(extra int) string {
		return "{ publicFeed(first: 100) { nodes { " + numbered(498, "a#: id ") + "} } " + numbered(extra, "b#: __typename ") + "}"
	}
	for reason, c := range map[string]struct{ most, over string }{
		"QUERY_DEPTH":   {vouchChain(4, "1", "trust { score }"), vouchChain(4, "1", "trust { breakdown { __typename } }")},
		"QUERY_TOKENS":  {tagged(20_000 - 12), tagged(20_001 - 12)},
		"QUERY_COST":    {wide(99), wide(100)},
		"QUERY_REPEATS": {"{" + strings.Repeat(" __typename", 100) + "}", "{" + strings.Repeat(" __typename", 101) + "}"},
		"ALIAS_LENGTH":  {"{" + strings.Repeat("a", 128) + ": __typename }", "{" + strings.Repeat("a", 129) + ": __typename }"},
	} {
		if most, over := s.verdict(t, c.most), s.verdict(t, c.over); most != "" || over != "LIMIT_EXCEEDED "+reason {
			t.Errorf("%s: at the limit got %q, and one over it %q", reason, most, over)
		}
	}
}

// Each may allocate 24 MiB, besides a few copies of its own text.
func TestAHostileQueryIsRefusedInLittleMemory(t *testing.T) {
	const (
		depth, tokens, cost = "LIMIT_EXCEEDED QUERY_DEPTH", "LIMIT_EXCEEDED QUERY_TOKENS", "LIMIT_EXCEEDED QUERY_COST"
		repeats, invalid    = "LIMIT_EXCEEDED QUERY_REPEATS", "BAD_USER_INPUT GRAPHQL_VALIDATION_FAILED"
		unparsed            = "BAD_USER_INPUT GRAPHQL_PARSE_FAILED"
	)
	s := bareServer(t)
	for name, c := range map[string]struct{ query, want string }{
		"depth":                {vouchChain(300, "1", "did"), depth},
		"depth in fragments":   {"{ viewer { ...f0 } }" + numbered(5, "fragment f# on Agent { vouchesGiven(first: 1) { nodes { subject { ...f+ } } } }") + "fragment f5 on Agent { did }", depth},
		"a body of tokens":     {"{" + strings.Repeat(" a", 1<<19) + "}", tokens},
		"a body of brackets":   {"{ agent(ref: " + strings.Repeat("[", 1<<20), unparsed},
		"a body of escapes":    {`{ agent(ref: "\ud800" ` + strings.Repeat("a ", 1<<19), unparsed},
		"nested pages":         {vouchChain(3, "100", "did"), cost},
		"pages of no size":     {vouchChain(4, "null", "did"), cost},
		"reranked searches":    {"{ " + numbered(25, `a#: search(query: "x", rerank: true) { nodes { id } } `) + "}", cost},
		"aliased searches":     {"{ " + numbered(400, `a#: search(query: "x", first: 100) { nodes { id } } `) + "}", cost},
		"aliased scalars":      {"{ publicFeed(first: 100) { nodes { " + numbered(6000, "a#: content ") + "} } }", cost},
		"aliased schemas":      {"{ " + numbered(1000, "a#: __schema { types { fields { name } } } ") + "}", cost},
		"aliases in a schema":  {"{ __schema { types { fields { " + numbered(1000, "a#: description ") + "} } } }", cost},
		"a long alias":         {"{ " + strings.Repeat("a", 1<<20) + ": __typename }", "LIMIT_EXCEEDED ALIAS_LENGTH"},
		"one field, repeated":  {"{ " + strings.Repeat("viewer { did } ", 3000) + "}", repeats},
		"a fragment bomb":      {"{ ...f0 }" + numbered(60, "fragment f# on Query { ...f+ ...f+ }") + "fragment f60 on Query { __typename }", repeats},
		"a fragment cycle":     {"{ ...a } fragment a on Query { ...b } fragment b on Query { ...a }", invalid},
		"unknown fields":       {"{ " + numbered(19_000, "viewer# ") + "}", invalid},
		"unknown arguments":    {"{ viewer(" + numbered(6000, "a#: 1 ") + ") { did } }", invalid},
		"unknown types":        {"query(" + numbered(4000, "$a#: Agent# ") + ") { __typename }", invalid},
		"a long unknown name":  {"{ a: " + strings.Repeat("a", 1<<20) + " }", invalid},
		"fields that clash":    {"{ " + numbered(18, strings.ReplaceAll(numbered(99, `a%: agent(ref: "#") { did } `), "%", "#")) + "}", repeats},
		"a long unknown value": {`{ leaderboard(by: "` + strings.Repeat("a", 1<<20) + `") { totalCount } }`, invalid},
		"a bomb of aliases": {
			`{ __type(name: "Agent") { ...f0 } }` + numbered(15, "fragment f# on __Type { a: ofType { ...f+ } b: ofType { ...f+ } }") + "fragment f15 on __Type { name }",
			tokens,
		},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := s.verdict(t, c.query)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; got != c.want || allocated > 24<<20+8*uint64(len(c.query)) {
			t.Errorf("%s: got %q for %d KiB, want %q", name, got, allocated>>10, c.want)
		}
	}
}

// No query, however it is malformed, gets past the checks' own errors to a panic.
func FuzzExamine(f *testing.F) {
	f.Add(vouchChain(2, "3", "...f") + "fragment f on Agent { a: did @skip(if: true) ... { id } }")
	f.Add(`query($n: Int = 7, $d: JSON = [{a: "\ud800"}]) { diaries(first: $n) { totalCount } verifyCredential(document: $d) { verified } }`)
	f.Add(`mutation { createEntries(input: {entries: [{content: "a", createdAt: "2024-01-31T09:30:00Z"}]}) { createdCount } }`)
	f.Add(`{ __schema { types { a: name } } search(query: "x", rerank: true, first: 99999999999999999999) { nodes { id } } }`)
	s := bareServer(f)
	f.Fuzz(func(t *testing.T, query string) {
		if got := s.verdict(t, query); got != "" && !strings.HasPrefix(got, "BAD_USER_INPUT ") && !strings.HasPrefix(got, "LIMIT_EXCEEDED ") {
			t.Errorf("got %s", got)
		}
	})
}
