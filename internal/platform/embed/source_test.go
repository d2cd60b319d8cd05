package embed

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// linkModel makes dir an operator's own folder with the files of a cached model.
func linkModel(t *testing.T, c Config, dir string) {
	t.Helper()
	c.Cache = localtest.Cache()
	s, err := findSource(t.Context(), c.withDefaults())
	check(t, err)
	for file := range s.sums {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o700))
		check(t, os.Symlink(s.path(file), filepath.Join(dir, file)))
	}
}

func replaceFile(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.Remove(path))
	check(t, os.WriteFile(path, []byte(content), 0o600))
}

func TestIDFollowsTheVectors(t *testing.T) {
	cache := localtest.Cache()
	idOf := func(c Config) string {
		if c.Cache.Dir == "" {
			c.Cache = cache
		}
		c = c.withDefaults()
		s, err := findSource(t.Context(), c)
		check(t, err)
		m, err := describe(c, s)
		check(t, err)
		return m.ID()
	}
	folder := Config{Model: filepath.Join(t.TempDir(), "my model"), Cache: local.Cache{Dir: t.TempDir()}}
	linkModel(t, Config{}, folder.Model)
	for _, same := range []Config{folder, {Threads: 1}, {QueryPrefix: "query: ", PassagePrefix: "passage: "}} {
		if idOf(same) != idOf(Config{}) {
			t.Errorf("%+v has an ID of its own", same)
		}
	}

	replaceFile(t, filepath.Join(folder.Model, "model.safetensors"), "other weights")
	folder.QueryPrefix, folder.PassagePrefix = "query: ", "passage: "
	seen := map[string]bool{}
	for _, c := range []Config{{}, folder, {Model: otherModel}, {Backend: "hugot"}, {QueryPrefix: "q: "}, {PassagePrefix: "p: "}} {
		if seen[idOf(c)] {
			t.Errorf("%+v shares its ID", c)
		}
		seen[idOf(c)] = true
	}
}

func TestSecondLoadUsesNoNetwork(t *testing.T) {
	open(t, Config{})
	t.Setenv("HF_HUB_OFFLINE", "1")
	var progress strings.Builder
	open(t, Config{Cache: local.Cache{Dir: localtest.Cache().Dir, Progress: &progress}})
	if progress.Len() > 0 {
		t.Errorf("a second load reported %q", progress.String())
	}
}

func TestLoadSucceedsOnceTheFolderIsThere(t *testing.T) {
	c := Config{Backend: "hugot", Model: filepath.Join(t.TempDir(), "model"), Cache: local.Cache{Dir: t.TempDir()}}
	_, err := Load(t.Context(), c)
	wantError(t, err, "no such folder")
	linkModel(t, Config{Backend: "hugot"}, c.Model)
	query(t, open(t, c), "a")

	replaceFile(t, filepath.Join(c.Model, "onnx/model.onnx"), "not a graph")
	_, err = Load(t.Context(), c)
	wantError(t, err, "model.onnx")
}

func TestBadSettings(t *testing.T) {
	wantError(t, Config{Backend: "torch"}.Validate(), "onnxruntime or hugot")
	wantError(t, Config{Threads: -1}.Validate(), "threads")
	_, err := Load(t.Context(), Config{Backend: "hugot", QueryPrefix: filler(200), Cache: localtest.Cache()})
	wantError(t, err, "prefix")
}

func TestBadDownloadsAreNotKept(t *testing.T) {
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.Contains(r.URL.Path, "missing"):
			http.NotFound(w, r)
		case strings.Contains(r.URL.Path, "stalled"):
			<-r.Context().Done()
		case strings.Contains(r.URL.Path, "short/resolve"):
			w.Header().Set("Content-Length", "1000")
		default:
			_, _ = w.Write([]byte(`{"siblings": [{"rfilename": "config.json"},
				{"rfilename": "tokenizer.json"}, {"rfilename": "model.safetensors"}]}`))
		}
	}))
	defer mirror.Close()
	t.Setenv("HF_ENDPOINT", mirror.URL)
	t.Setenv("HF_TOKEN", "")
	t.Setenv("HF_HUB_OFFLINE", "")
	t.Setenv("HF_HUB_DOWNLOAD_TIMEOUT", "2")
	cache := local.Cache{Dir: t.TempDir()}
	for model, phrase := range map[string]string{
		"a/missing": "check the model's name", "a/stalled": "no data came", "a/short": "unexpected EOF", DefaultModel: "SHA-256",
	} {
		_, err := findSource(t.Context(), Config{Model: model, Cache: cache}.withDefaults())
		wantError(t, err, phrase)
	}
	left, err := os.ReadDir(cache.Dir)
	check(t, err)
	for _, entry := range left {
		if entry.IsDir() {
			t.Errorf("%s was kept", entry.Name())
		}
	}
}
