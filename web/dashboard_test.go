package web

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
)

func get(t *testing.T, files fs.FS, target string) *httptest.ResponseRecorder {
	t.Helper()
	mux, reply := http.NewServeMux(), httptest.NewRecorder()
	mountDashboard(mux, files)
	mux.ServeHTTP(reply, httptest.NewRequestWithContext(t.Context(), http.MethodGet, target, nil))
	return reply
}

func TestEveryRouteOfTheAppIsServedAndNoOther(t *testing.T) {
	built := fstest.MapFS{appFolder + "/index.html": {Data: []byte("the app")}, appFolder + "/assets/a.js": {}}
	source, err := os.ReadFile("dashboard/src/App.tsx")
	if err != nil {
		t.Fatal(err)
	}
	routes := regexp.MustCompile(`<Route path="([^"]+)"`).FindAllSubmatch(source, -1)
	if len(routes) != len(pages) {
		t.Errorf("the app has %d routes, and the server %d", len(routes), len(pages))
	}
	for _, route := range routes {
		if reply := get(t, built, string(route[1])); reply.Body.String() != "the app" {
			t.Errorf("%s answers %d", route[1], reply.Code)
		}
	}
	for _, target := range []string{"/agent/nobody", "/vc/nothing", "/nowhere", "/assets/gone.js"} {
		if reply := get(t, built, target); reply.Code != http.StatusNotFound || reply.Header().Get("Cache-Control") != "" {
			t.Errorf("%s answers %d with %v", target, reply.Code, reply.Header())
		}
	}
	if cache := get(t, built, "/assets/a.js").Header().Get("Cache-Control"); !strings.Contains(cache, "immutable") {
		t.Errorf("an asset's Cache-Control is %q", cache)
	}
}

func TestABuildWithoutNodeSaysHowToAddTheDashboard(t *testing.T) {
	page, err := dashboardFiles.ReadFile(missingPage)
	if err != nil {
		t.Fatal(err)
	}
	if reply := get(t, fstest.MapFS{missingPage: {Data: page}}, "/"); !strings.Contains(reply.Body.String(), "make build") {
		t.Errorf("/ answers %d: %s", reply.Code, reply.Body)
	}
}
