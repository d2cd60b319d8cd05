package ory_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
)

func TestMain(m *testing.M) { localtest.Main(m) }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantErr(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("error = %v, want %v", err, want)
	}
}

// wantOutage fails unless err is an error and none of the refusals.
func wantOutage(t testing.TB, err error) {
	t.Helper()
	for _, refusal := range []error{nil, ory.ErrInvalidClient, ory.ErrInvalidScope, ory.ErrDenied, ory.ErrInvalidToken} {
		if errors.Is(err, refusal) {
			t.Errorf("error = %v, want an outage", err)
		}
	}
}

// call sends JSON, with a Kratos session token if there is one, and returns the
// status and the body.
func call(t testing.TB, method, url, session string, body any) (int, []byte) {
	t.Helper()
	payload, err := json.Marshal(body)
	check(t, err)
	req, err := http.NewRequestWithContext(t.Context(), method, url, bytes.NewReader(payload))
	check(t, err)
	req.Header.Set("Content-Type", "application/json")
	req.Header.Set("Accept", "application/json")
	req.Header.Set("X-Session-Token", session)
	resp, err := http.DefaultClient.Do(req)
	check(t, err)
	defer resp.Body.Close()
	reply, err := io.ReadAll(resp.Body)
	check(t, err)
	return resp.StatusCode, reply
}

// callOK is call for a request that must succeed. It decodes the reply, if asked.
func callOK(t testing.TB, method, url, session string, body, into any) {
	t.Helper()
	status, reply := call(t, method, url, session, body)
	if status >= http.StatusMultipleChoices {
		t.Fatalf("%s %s: %d %s", method, url, status, reply)
	}
	if into != nil {
		check(t, json.Unmarshal(reply, into))
	}
}

// cutDatabase shuts a server out of its database for the rest of the test.
func cutDatabase(t testing.TB, cfg stack.Config, server string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), cfg.PostgresURL)
	check(t, err)
	defer conn.Close(t.Context())
	name := conn.Config().Database + "_" + server
	_, err = conn.Exec(t.Context(), "ALTER DATABASE "+name+" ALLOW_CONNECTIONS false")
	check(t, err)
	_, err = conn.Exec(t.Context(), "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = $1", name)
	check(t, err)
}

func TestBadURLsAreNamedButNotRepeated(t *testing.T) {
	for _, bad := range []string{"", "localhost:4445", "ftp://me:hunter2@localhost", "http://me:hunter2@", "http://localhost?hunter2"} {
		_, hydraErr := ory.NewHydra("http://localhost", bad)
		_, kratosErr := ory.NewKratos(bad)
		for _, err := range []error{hydraErr, kratosErr} {
			if err == nil || !strings.Contains(err.Error(), "admin URL") || strings.Contains(err.Error(), "hunter2") {
				t.Errorf("%q: error = %v", bad, err)
			}
		}
	}
}
