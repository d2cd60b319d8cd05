package chainrpc

import (
	"slices"
	"strings"
	"testing"
)

func FuzzRead(f *testing.F) {
	for _, seed := range []string{`{"id":1,"method":"eth_chainId"}`, ` [{"method":"a","params":[1]},{"method":"b"}]`, `[null]`, `[]`, `1`, `{},{}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		calls, batched, failed := read(strings.NewReader(body))
		unnamed := slices.ContainsFunc(calls, func(c call) bool { return c.Method == "" })
		if (failed == nil) != (len(calls) > 0) || unnamed || len(calls) > mostCalls || len(calls) > 1 && !batched {
			t.Errorf("got %+v, batched %t, and %+v", calls, batched, failed)
		}
	})
}
