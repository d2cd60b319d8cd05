package e2e

import (
	"encoding/json"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/exuvia-dev/exuvia/internal/app/apptest"
)

// TestTheRegistry runs its parts in turn, since they count what is in one world.
func TestTheRegistry(t *testing.T) {
	t.Parallel()
	r := newWorld(t, apptest.AnchorAtOnce).registry(t)
	t.Run("WorkedExample", r.workedExample)
	t.Run("IPRs", r.iprs)
	t.Run("BadRequests", r.badRequests)
	t.Run("Rate", r.rate)
	if !t.Failed() {
		equal(t, "the routes that answered well", slices.Sorted(maps.Keys(r.served)), slices.Sorted(maps.Keys(r.paths)))
	}
}

// registry calls a world's REST routes, and holds every exchange against the
// OpenAPI document that the server itself gives out.
type registry struct {
	*world
	// document is closed: an object may have no field that it does not list.
	document vars
	paths    vars
	schemas  map[string]*jsonschema.Resolved
	served   map[string]bool
}

func (w *world) registry(t *testing.T) *registry {
	t.Helper()
	r := &registry{world: w, schemas: map[string]*jsonschema.Resolved{}, served: map[string]bool{"/openapi.json": true}}
	text := send(t, http.MethodGet, w.server.URL+"/openapi.json", nil, "").body
	check(t, json.Unmarshal([]byte(strings.ReplaceAll(text, "#/components/schemas/", "#/$defs/")), &r.document))
	closeObjects(r.document)
	r.paths = r.document["paths"].(vars)
	return r
}

func closeObjects(node any) {
	switch node := node.(type) {
	case vars:
		if node["properties"] != nil && node["additionalProperties"] == nil {
			node["additionalProperties"] = false
		}
		closeObjects(slices.Collect(maps.Values(node)))
	case []any:
		for _, item := range node {
			closeObjects(item)
		}
	}
}

// dig follows keys and indexes into decoded JSON, and gives nil where they end.
func dig(value any, path ...string) any {
	for _, step := range path {
		list, _ := value.([]any)
		object, _ := value.(vars)
		if i, err := strconv.Atoi(step); err == nil && i < len(list) {
			value = list[i]
		} else {
			value = object[step]
		}
	}
	return value
}

// restReply is a reply of the registry.
type restReply struct {
	reply
	json any
}

// at returns the values at some dotted paths.
func (r restReply) at(paths ...string) (values []any) {
	for _, path := range paths {
		values = append(values, dig(r.json, strings.Split(path, ".")...))
	}
	return values
}

func (r restReply) text(path string) string {
	text, _ := r.at(path)[0].(string)
	return text
}

// is spells the status, and after it a problem's code, reason and field.
func (r restReply) is() string {
	words := strconv.Itoa(r.status)
	if r.status >= http.StatusBadRequest {
		words += " " + r.text("code") + " " + r.text("reason") + " " + r.text("field")
	}
	return strings.Join(strings.Fields(words), " ")
}

// expect fails unless the reply has a status and, after that, these values at
// the paths that are their keys.
func (r restReply) expect(t *testing.T, status int, want vars) restReply {
	t.Helper()
	if r.status != status {
		t.Fatalf("got %d, want %d: %s", r.status, status, r.body)
	}
	for path, value := range want {
		if whole, ok := value.(int); ok {
			value = float64(whole)
		}
		equal(t, path, r.at(path)[0], value)
	}
	return r
}

func (r *registry) get(t *testing.T, path string) restReply {
	t.Helper()
	return r.call(t, http.MethodGet, path, nil, "")
}

// post sends bytes as they are, and anything else as JSON.
func (r *registry) post(t *testing.T, path string, header http.Header, body any) restReply {
	t.Helper()
	raw, exact := body.([]byte)
	if !exact {
		raw = must(json.Marshal(body))(t)
	}
	return r.call(t, http.MethodPost, path, header, string(raw))
}

func (r *registry) call(t *testing.T, method, path string, header http.Header, body string) restReply {
	t.Helper()
	got := restReply{reply: send(t, method, r.server.URL+path, header, body)}
	check(t, json.Unmarshal([]byte(got.body), &got.json))
	route := r.routeOf(path)
	operation := dig(r.paths, route, strings.ToLower(method))
	response := dig(operation, "responses", strconv.Itoa(got.status))
	if response == nil {
		if operation != nil && !slices.Contains([]int{401, 413, 415, 429, 503}, got.status) {
			t.Errorf("%s is not described as answering %d: %s", route, got.status, got.body)
		}
		response = dig(r.document, "components", "responses", "Problem")
	}
	if ref, shared := dig(response, "$ref").(string); shared {
		response = dig(r.document, strings.Split(ref, "/")[1:]...)
	}
	r.validate(t, "the reply of "+path, dig(response, "content", got.header.Get("Content-Type"), "schema"), got.body)
	if got.status < http.StatusBadRequest {
		r.served[route] = true
		if method == http.MethodPost {
			r.validate(t, "the request to "+path, dig(operation, "requestBody", "content", "application/json", "schema"), body)
		}
	}
	return got
}

var pathVariable = regexp.MustCompile(`\{\w+\}`)

// routeOf prefers a fixed segment to a variable one, which sorts after it.
func (r *registry) routeOf(path string) string {
	for _, route := range slices.Sorted(maps.Keys(r.paths)) {
		if regexp.MustCompile(`^` + pathVariable.ReplaceAllString(route, `[^/?]+`) + `(\?.*)?$`).MatchString(path) {
			return route
		}
	}
	return ""
}

func (r *registry) validate(t *testing.T, what string, described any, text string) {
	t.Helper()
	if described == nil {
		t.Fatalf("%s has no schema: %s", what, text)
	}
	key := string(must(json.Marshal(described))(t))
	if r.schemas[key] == nil {
		var schema jsonschema.Schema
		whole := vars{"allOf": []any{described}, "$defs": dig(r.document, "components", "schemas")}
		check(t, json.Unmarshal(must(json.Marshal(whole))(t), &schema))
		r.schemas[key] = must(schema.Resolve(nil))(t)
	}
	var value any
	check(t, json.Unmarshal([]byte(text), &value))
	if err := r.schemas[key].Validate(value); err != nil {
		t.Errorf("%s does not fit the document: %v\n%s", what, err, text)
	}
}

func (w *world) adminHeader() http.Header { return http.Header{"X-Admin-Key": {w.server.AdminKey}} }
