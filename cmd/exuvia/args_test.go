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
