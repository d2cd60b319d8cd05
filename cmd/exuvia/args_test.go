package main

import (
	"slices"
	"testing"
)

// The words of a search arrive whole and in order, around its flags.
func FuzzProtectText(f *testing.F) {
	f.Add("rollout", "-canary")
	f.Add("- buy milk", "--a b")
	f.Add("-", "")
	f.Fuzz(func(t *testing.T, first, second string) {
		words := []string{first, second}
		if slices.ContainsFunc(words, func(word string) bool { return looksLikeFlag(word, true) }) {
			return
		}
		root := (&cli{}).rootCommand()
		search, args, err := root.Find(protectText(root, []string{"search", first, "--limit", "3", second}))
		if err != nil {
			t.Fatal(err)
		}
		if err := search.ParseFlags(args); err != nil {
			t.Fatal(err)
		}
		if got := search.Flags().Args(); !slices.Equal(got, words) || search.Flag("limit").Value.String() != "3" {
			t.Errorf("%q became %q", words, args)
		}
	})
}

func FuzzParseSpan(f *testing.F) {
	for _, seed := range []string{"7d", "65535d", "36h", "-1s", "d", "1.5d"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if span, ok := parseSpan(text); ok && span < 0 {
			t.Errorf("%q is %v", text, span)
		}
	})
}
