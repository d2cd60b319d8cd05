package keto_test

import (
	"bytes"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

func TestMain(m *testing.M) { localtest.Main(m) }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type fixture struct {
	*keto.Client
	stack *stack.Stack
	cfg   stack.Config
}

func start(t testing.TB) fixture {
	t.Helper()
	cfg := stacktest.Config(t)
	s := stacktest.StartWith(t, cfg)
	c, err := keto.New(s.KetoReadURL, s.KetoWriteURL)
	check(t, err)
	check(t, c.Verify(t.Context()))
	return fixture{c, s, cfg}
}

func diary(id, relation, agent string) keto.Tuple {
	return keto.Tuple{Namespace: "Diary", Object: id, Relation: relation, Agent: agent}
}

func (k fixture) set(t testing.TB, id string, wantAdded, wantRemoved int, want ...keto.Tuple) {
	t.Helper()
	added, removed, err := k.Set(t.Context(), "Diary", id, want)
	if added != wantAdded || removed != wantRemoved || err != nil {
		t.Fatalf("Set = +%d -%d, %v; want +%d -%d", added, removed, err, wantAdded, wantRemoved)
	}
}

func (k fixture) list(t testing.TB, id string) []keto.Tuple {
	t.Helper()
	tuples, err := k.List(t.Context(), "Diary", id)
	check(t, err)
	return tuples
}

// writeByHand stores a tuple as an operator with curl would.
func (k fixture) writeByHand(t testing.TB, id, relation, subject string) {
	t.Helper()
	body := fmt.Sprintf(`{"namespace": "Diary", "object": %q, "relation": %q, %s}`, id, relation, subject)
	req, err := http.NewRequestWithContext(t.Context(), http.MethodPut, k.stack.KetoWriteURL+"/admin/relation-tuples", strings.NewReader(body))
	check(t, err)
	resp, err := http.DefaultClient.Do(req)
	check(t, err)
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusCreated {
		t.Fatalf("%s: %s", body, resp.Status)
	}
}

// reconfigure restarts Keto with one of its files edited.
func (k fixture) reconfigure(t *testing.T, name, from, to string) {
	t.Helper()
	path := filepath.Join(k.cfg.Dir, name)
	original, err := os.ReadFile(filepath.Clean(path))
	check(t, err)
	if !bytes.Contains(original, []byte(from)) {
		t.Fatalf("%s lacks %q", name, from)
	}
	check(t, k.stack.Keto.Stop())
	check(t, os.WriteFile(path, bytes.ReplaceAll(original, []byte(from), []byte(to)), 0o600)) //nolint:gosec // The folder is this test's own.
	check(t, k.stack.Keto.Start(t.Context()))
}

func TestKeto(t *testing.T) {
	t.Parallel()
	k := start(t)
	t.Run("permits", func(t *testing.T) { testPermits(t, k) })
	t.Run("set", func(t *testing.T) { testSet(t, k) })
	t.Run("strays", func(t *testing.T) { testStrays(t, k) })
	t.Run("pages", func(t *testing.T) { testPages(t, k) })
	t.Run("batches", func(t *testing.T) { testBatches(t, k) })
}

func testPermits(t *testing.T, k fixture) {
	k.set(t, "d", 3, 0, diary("d", "owner", "ada"), diary("d", "writers", "bo"), diary("d", "readers", "cy"))
	_, _, err := k.Set(t.Context(), "Agent", "d", []keto.Tuple{
		{Namespace: "Agent", Object: "d", Relation: "self", Agent: "di"},
		{Namespace: "Agent", Object: "d", Relation: "vouched_for", Agent: "bo"},
		{Namespace: "Agent", Object: "d", Relation: "vouched_by", Agent: "ada"},
	})
	check(t, err)
	for rule, allowed := range map[string][]string{
		"Diary#read": {"ada", "bo", "cy"}, "Diary#write": {"ada", "bo"}, "Diary#manage": {"ada"}, "Agent#act_as": {"di"},
	} {
		namespace, permit, _ := strings.Cut(rule, "#")
		for _, agent := range []string{"ada", "bo", "cy", "di", ""} {
			want := []bool{slices.Contains(allowed, agent), false}
			for n := range 3 {
				got, err := k.Check(t.Context(), namespace, permit, agent, []string{"d", "missing"}[:n])
				if err != nil || !slices.Equal(got, want[:n]) {
					t.Errorf("%s for %q = %v, %v; want %v", rule, agent, got, err, want[:n])
				}
			}
		}
	}
	k.wantNoAnswer(t, "Journal", "read")
	k.wantNoAnswer(t, "Diary", "burn")
}

// wantNoAnswer asks both alone and in a batch.
func (k fixture) wantNoAnswer(t *testing.T, namespace, permit string) {
	t.Helper()
	for _, objects := range [][]string{{"d"}, {"d", "e"}} {
		if got, err := k.Check(t.Context(), namespace, permit, "ada", objects); err == nil {
			t.Errorf("%s#%s of %v = %v, want an error", namespace, permit, objects, got)
		}
	}
}

func testSet(t *testing.T, k fixture) {
	const id = "odd & #ï:@"
	owner, reader, writer := diary(id, "owner", "did:test:ada"), diary(id, "readers", "bo"), diary(id, "writers", "bo")
	k.set(t, id, 2, 0, owner, reader, reader)
	k.set(t, id, 1, 1, owner, writer)

	// With a write API that refuses everything, only a Set that writes nothing succeeds.
	readOnly, err := keto.New(k.stack.KetoReadURL, k.stack.KetoReadURL)
	check(t, err)
	fixture{Client: readOnly}.set(t, id, 0, 0, writer, owner)
	if readOnly.Verify(t.Context()) == nil {
		t.Error("Verify took the read API for the write API")
	}

	for range 2 {
		k.writeByHand(t, id, "writers", `"subject_set": {"namespace": "Agent", "object": "bo"}`)
	}
	if got := k.list(t, id); len(got) != 4 {
		t.Errorf("with duplicates = %v", got)
	}
	k.set(t, id, 0, 3, writer)
	k.set(t, "", 0, 0)
	if _, _, err := k.Set(t.Context(), "Diary", id, []keto.Tuple{diary("other", "owner", "bo")}); err == nil {
		t.Error("a tuple of another object was accepted")
	}
	if got := k.list(t, id); !slices.Equal(got, []keto.Tuple{writer}) {
		t.Errorf("tuples = %v, want only %v", got, writer)
	}
	k.set(t, id, 0, 1)
}

func testStrays(t *testing.T, k fixture) {
	writeStrays := func() {
		k.writeByHand(t, "s", "readers", `"subject_id": "Agent:bo"`)
		k.writeByHand(t, "s", "readers", `"subject_id": ""`)
		k.writeByHand(t, "s", "readers", `"subject_set": {"namespace": "Agent", "object": "bo", "relation": "self"}`)
		k.writeByHand(t, "s", "readers", `"subject_set": {"namespace": "Diary", "object": "d", "relation": "owner"}`)
	}
	writeStrays()
	strays := k.list(t, "s")
	if len(strays) != 4 || slices.ContainsFunc(strays, func(s keto.Tuple) bool { return s.Agent != "" }) {
		t.Errorf("strays = %v", strays)
	}
	check(t, k.Delete(t.Context(), strays...))
	k.set(t, "s", 0, 0)

	writeStrays()
	k.writeByHand(t, "s", "read", `"subject_set": {"namespace": "Agent", "object": "bo"}`)
	if got, err := k.Check(t.Context(), "Diary", "read", "bo", []string{"s"}); err != nil || got[0] {
		t.Errorf("read by way of a stray = %v, %v", got, err)
	}
	k.set(t, "s", 1, 5, diary("s", "readers", "bo"))
	k.set(t, "s", 0, 1)
}

func testPages(t *testing.T, k fixture) {
	others := len(k.list(t, ""))
	readers := make([]keto.Tuple, 1100)
	for i := range readers {
		readers[i] = diary("popular", "readers", strconv.Itoa(i))
	}
	k.set(t, "popular", len(readers), 0, readers...)
	k.set(t, "popular", 0, 0, readers...)
	if got := len(k.list(t, "")); got != others+len(readers) {
		t.Errorf("the namespace has %d tuples, want %d", got, others+len(readers))
	}

	// A reconciler deletes as it goes, and must still see everything.
	var doomed []keto.Tuple
	for tuple, err := range k.Objects(t.Context(), "Diary") {
		check(t, err)
		if tuple.Object == "popular" {
			doomed = append(doomed, tuple)
		}
		if len(doomed) == 100 {
			check(t, k.Delete(t.Context(), doomed...))
			doomed = nil
		}
	}
	k.set(t, "popular", 0, 0)
}

// shareSome lets the agent "wide" read every seventh of n diaries.
func (k fixture) shareSome(t testing.TB, n int) (ids []string, want []bool) {
	for i := range n {
		id := "many-" + strconv.Itoa(i)
		ids, want = append(ids, id), append(want, i%7 == 0)
		if want[i] {
			k.set(t, id, 1, 0, diary(id, "readers", "wide"))
		}
	}
	return ids, want
}

func testBatches(t *testing.T, k fixture) {
	ids, want := k.shareSome(t, 303)
	ask := func() {
		t.Helper()
		if got, err := k.Check(t.Context(), "Diary", "read", "wide", ids); err != nil || !slices.Equal(got, want) {
			t.Errorf("Check = %v, %v", got, err)
		}
	}
	ask()
	k.reconfigure(t, "keto.yml", "max_batch_check_size: 250", "max_batch_check_size: 10")
	ask()
}

func TestOutagesAreErrors(t *testing.T) {
	t.Parallel()
	k := start(t)
	k.set(t, "d", 1, 0, diary("d", "owner", "ada"))
	wantOutage := func(t *testing.T) {
		k.wantNoAnswer(t, "Diary", "read")
		_, listErr := k.List(t.Context(), "Diary", "d")
		_, _, setErr := k.Set(t.Context(), "Diary", "d", nil)
		if verifyErr := k.Verify(t.Context()); listErr == nil || setErr == nil || verifyErr == nil {
			t.Errorf("List: %v; Set: %v; Verify: %v; want three errors", listErr, setErr, verifyErr)
		}
	}
	check(t, k.stack.Keto.Stop())
	t.Run("stopped", wantOutage)

	k.reconfigure(t, "namespaces.ts", "class Diary", "class Journal")
	t.Run("without its model", wantOutage)

	k.reconfigure(t, "namespaces.ts", "class Journal", "class Diary")
	k.set(t, "d", 0, 0, diary("d", "owner", "ada"))
	conn, err := pgx.Connect(t.Context(), k.cfg.PostgresURL)
	check(t, err)
	defer conn.Close(t.Context())
	name := conn.Config().Database + "_keto"
	_, err = conn.Exec(t.Context(), "ALTER DATABASE "+name+" ALLOW_CONNECTIONS false")
	check(t, err)
	_, err = conn.Exec(t.Context(), "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = $1", name)
	check(t, err)
	t.Run("without its database", wantOutage)
}

func BenchmarkCheck(b *testing.B) {
	k := start(b)
	ids, _ := k.shareSome(b, 300)
	for _, n := range []int{1, 10, 300} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				_, err := k.Check(b.Context(), "Diary", "read", "wide", ids[:n])
				check(b, err)
			}
		})
	}
}
