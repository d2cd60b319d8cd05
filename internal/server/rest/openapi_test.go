package rest

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/graph"
)

func TestTheOpenAPIDocumentMatchesTheRoutes(t *testing.T) {
	var document struct {
		Paths map[string]map[string]struct {
			Security    []map[string][]string
			RequestBody any
			Responses   map[string]any
		}
	}
	raw, err := openAPIJSON()
	if err == nil {
		err = json.Unmarshal(raw, &document)
	}
	if err != nil {
		t.Fatal(err)
	}
	if len(document.Paths) != len(routes) {
		t.Errorf("the document has %d paths, and there are %d routes", len(document.Paths), len(routes))
	}
	for _, r := range routes {
		operation, described := document.Paths[r.path][strings.ToLower(r.method)]
		if !described || len(document.Paths[r.path]) != 1 {
			t.Errorf("%s should be described with %s alone", r.path, r.method)
		}
		if _, paid := operation.Responses["402"]; paid != (r.price != nil) || (operation.RequestBody != nil) != (r.method == post) {
			t.Errorf("the document is wrong about the price or the body of %s", r.path)
		}
		got, _ := json.Marshal(operation.Security)
		if want := securityOf(r); string(got) != want {
			t.Errorf("the security of %s is %s; want %s", r.path, got, want)
		}
	}
}

func securityOf(r route) string {
	switch {
	case r.serve == nil:
		return `[]`
	case r.takesVoucher:
		return `[{"voucher":[]}]`
	case slices.Contains(r.rule.callers, graph.CallerAnonymous):
		return `null`
	case slices.Contains(r.rule.callers, graph.CallerAgent):
		return strings.ReplaceAll(`[{"apiKey":["SCOPE"]},{"bearer":["SCOPE"]}]`, "SCOPE", *r.rule.scope)
	}
	return `[{"adminKey":[]}]`
}
