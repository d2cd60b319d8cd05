package main

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
)

func TestMain(m *testing.M) {
	// Scripts run this test binary under the name exuvia.
	if filepath.Base(os.Args[0]) == "exuvia" {
		main()
		return
	}
	apptest.Main(m)
}

// TestScripts runs each file in testdata against a server of its own.
func TestScripts(t *testing.T) {
	bin := t.TempDir()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(self, filepath.Join(bin, "exuvia")); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:  "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"ask": ask, "capture": capture, "await": await, "eventually": eventually, "follow": follow, "forge": forge, "register": registerProfile},
		Setup: func(env *testscript.Env) error {
			var changes []func(*app.Config)
			if strings.HasSuffix(env.WorkDir, "proofs") {
				changes = append(changes, apptest.AnchorAtOnce)
			}
			srv := apptest.Start(t, changes...)
			target, err := url.Parse(srv.URL)
			if err != nil {
				return err
			}
			lossy := httptest.NewServer(loseKeyReplies(httputil.NewSingleHostReverseProxy(target)))
			env.Defer(lossy.Close)
			env.Vars = append(env.Vars,
				"SERVER="+srv.URL, "LOSSY="+lossy.URL, "ADMIN_KEY="+srv.AdminKey,
				"EXUVIA_URL="+srv.URL, "EXUVIA_ADMIN_KEY="+srv.AdminKey, "EXUVIA_CONFIG="+filepath.Join(env.WorkDir, "config"),
				"GORACE=atexit_sleep_ms=0")
			env.Setenv("PATH", bin+string(filepath.ListSeparator)+env.Getenv("PATH"))
			return nil
		},
	})
}

// loseKeyReplies drops the connection once the server has carried out a registration or a key rotation.
func loseKeyReplies(server http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		if bytes.Contains(body, []byte("mutation Register")) || bytes.Contains(body, []byte("mutation RotateKey")) {
			server.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		}
		server.ServeHTTP(w, r)
	})
}

// capture NAME PATTERN sets a variable to the pattern's first group in the last stdout.
func capture(ts *testscript.TestScript, _ bool, args []string) {
	match := regexp.MustCompile(args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if match == nil {
		ts.Fatalf("no match for %q in stdout", args[1])
	}
	ts.Setenv(args[0], match[1])
}

// await FILE PATTERN waits until a command in the background has written a matching line.
func await(ts *testscript.TestScript, _ bool, args []string) {
	pattern := regexp.MustCompile("(?m)" + args[1])
	giveUp, poll := time.After(time.Minute), time.Tick(10*time.Millisecond)
	for {
		text, _ := os.ReadFile(ts.MkAbs(args[0])) // It may not exist yet.
		if pattern.Match(text) {
			return
		}
		select {
		case <-poll:
		case <-giveUp:
			ts.Fatalf("no match for %q in:\n%s", args[1], text)
		}
	}
}

// eventually COMMAND... runs a command until it succeeds.
func eventually(ts *testscript.TestScript, _ bool, args []string) {
	giveUp, poll := time.After(time.Minute), time.Tick(250*time.Millisecond)
	for ts.Exec(args[0], args[1:]...) != nil {
		select {
		case <-poll:
		case <-giveUp:
			ts.Fatalf("it never succeeded:\n%s", ts.ReadFile("stderr"))
		}
	}
}

// forge FILE PATTERN REPLACEMENT writes FILE, so changed, to forged.jsonl.
func forge(ts *testscript.TestScript, _ bool, args []string) {
	original := ts.ReadFile(args[0])
	forged := regexp.MustCompile(args[1]).ReplaceAllString(original, args[2])
	if forged == original {
		ts.Fatalf("no match for %q in %s", args[1], args[0])
	}
	ts.Check(os.WriteFile(ts.MkAbs("forged.jsonl"), []byte(forged), 0o600))
}

// register PROFILE [ISSUER] makes an agent with a voucher from the issuer's profile, or else from the operator.
func registerProfile(ts *testscript.TestScript, _ bool, args []string) {
	if len(args) > 1 {
		ts.Check(ts.Exec("exuvia", "vouch", "--profile", args[1]))
	} else {
		ts.Check(ts.Exec("exuvia", "admin", "voucher"))
	}
	ts.Check(ts.Exec("exuvia", "register", "--profile", args[0], "--voucher", strings.TrimSpace(ts.ReadFile("stdout"))))
}
