package protocol_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestRFC8785(t *testing.T) {
	dir := os.Getenv("EXUVIA_TEST_DATA")
	if dir == "" {
		t.Skip("EXUVIA_TEST_DATA does not name the folder of public test data")
	}
	data := os.DirFS(dir)
	inputs := must(fs.Glob(data, "jcs/input/*.json"))
	if len(inputs) == 0 {
		t.Fatal("no vectors")
	}
	for _, name := range inputs {
		got, err := protocol.Canonicalize(must(fs.ReadFile(data, name)))
		if want := must(fs.ReadFile(data, "jcs/output/"+path.Base(name))); !bytes.Equal(got, want) {
			t.Errorf("%s: got %s, %v; want %s", name, got, err, want)
		}
	}
}

var (
	canonicalForms = map[string]string{
		` {"b": 1.50, "a": [-0, 1E30, true]} `: `{"a":[0,1e+30,true],"b":1.5}`,
		`[9007199254740992,-9007199254740992]`: `[9007199254740992,-9007199254740992]`,
		`"\ud83d\ude00 \\ud800"`:               `"😀 \\ud800"`,
		`"99999999999999999999"`:               `"99999999999999999999"`,
		`1e-999999999`:                         `0`,
	}
	ambiguousJSON = map[string]string{
		``:                          "one complete value",
		`{} {}`:                     "nothing after",
		`[1,]`:                      "one complete value",
		`{"a":1,"\u0061":2}`:        "duplicate",
		"\"\xff\"":                  "UTF-8",
		`"\ud800"`:                  "surrogate",
		`{"\udc00\ud800":1}`:        "surrogate",
		`9007199254740993`:          "2^53",
		`[-9007199254740993]`:       "2^53",
		`1000000000000000000000000`: "2^53",
		`1e999999999`:               "too large",
		strings.Repeat("[", 65) + strings.Repeat("]", 65): "nested",
	}
)

func TestCanonicalize(t *testing.T) {
	for raw, want := range canonicalForms {
		if got, err := protocol.Canonicalize([]byte(raw)); string(got) != want {
			t.Errorf("%s: got %s, %v; want %s", raw, got, err, want)
		}
	}
	for raw, want := range ambiguousJSON {
		if _, err := protocol.Canonicalize([]byte(raw)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", raw, err, want)
		}
	}
}

func TestCheckUniqueKeys(t *testing.T) {
	for raw, unique := range map[string]bool{
		`{"a":{"a":1},"b":[{"a":1},{"a":"a"}],"A":"b"}`: true,
		`{"a":"\",\"a\":1","n":99999999999999999999}`:   true,
		`}:{"a":::"`:                    true,
		`{"a":"\`:                       true,
		`{"a":1,"b":{},"a" :2}`:         false,
		`[{"x":{"a\\":1,"a\u005c":2}}]`: false,
		"{\"\xff\":1,\"\xfe\":2}":       false,
		strings.Repeat(`{"a":`, 10_001): false,
	} {
		if err := protocol.CheckUniqueKeys([]byte(raw)); (err == nil) != unique {
			t.Errorf("%.60s: got %v", raw, err)
		}
	}
}

func FuzzCanonicalize(f *testing.F) {
	for raw := range canonicalForms {
		f.Add([]byte(raw))
	}
	for raw := range ambiguousJSON {
		f.Add([]byte(raw))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		duplicate := protocol.CheckUniqueKeys(raw)
		canonical, err := protocol.Canonicalize(raw)
		if err != nil {
			if strings.Contains(err.Error(), "surrogate") && !bytes.Contains(raw, []byte(`\u`)) {
				t.Fatalf("the error names the wrong cause: %v", err)
			}
			return
		}
		var before, after any
		if duplicate != nil || json.Unmarshal(raw, &before) != nil || json.Unmarshal(canonical, &after) != nil || !cmp.Equal(before, after) {
			t.Fatalf("%q became %q", raw, canonical)
		}
	})
}

func BenchmarkCheckUniqueKeys(b *testing.B) {
	entry := `{"title":"A note","tags":["a","b"],"n":12,"content":"` + strings.Repeat("word ", 200) + `"},`
	body := []byte("[" + strings.Repeat(entry, 1000) + "{}]")
	b.SetBytes(int64(len(body)))
	for b.Loop() {
		if err := protocol.CheckUniqueKeys(body); err != nil {
			b.Fatal(err)
		}
	}
}
