package embed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

const otherModel = "sentence-transformers/all-MiniLM-L6-v2"

// open loads a model for the length of a test, from the usual cache unless c names one.
func open(t testing.TB, c Config) *Model {
	t.Helper()
	if c.Cache.Dir == "" {
		c.Cache = localtest.Cache()
	}
	if c.Backend == "" {
		needRuntime(t)
	}
	m, err := Load(t.Context(), c)
	check(t, err)
	t.Cleanup(func() { check(t, m.Close()) })
	return m
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, phrase string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got error %v, want one that says %q", err, phrase)
	}
}

func query(t *testing.T, m *Model, text string) []float32 {
	t.Helper()
	vector, err := m.Query(t.Context(), text)
	check(t, err)
	return vector
}

func embedAll(t *testing.T, m *Model, contents ...string) [][]Chunk {
	t.Helper()
	chunks, err := m.Documents(t.Context(), untitled(contents))
	check(t, err)
	return chunks
}

func untitled(contents []string) (documents []Document) {
	for _, content := range contents {
		documents = append(documents, Document{Content: content})
	}
	return documents
}

func dot(a, b []float32) (sum float64) {
	for i := range a {
		sum += float64(a[i]) * float64(b[i])
	}
	return sum
}

// nearest returns the index of the document with the chunk closest to the query.
func nearest(query []float32, documents [][]Chunk) int {
	scores := make([]float64, len(documents))
	for i, chunks := range documents {
		for _, chunk := range chunks {
			scores[i] = max(scores[i], dot(query, chunk.Vector))
		}
	}
	return slices.Index(scores, slices.Max(scores))
}

var (
	notes = []string{
		"The puppy was vaccinated on Monday.",
		"We reverted the release after errors spiked.",
		"Her flight to Lisbon leaves at dawn.",
		"The invoice remains unpaid after sixty days.",
		"Tomatoes in the greenhouse have caught blight.",
		"I forgot my passphrase and was locked out.",
	}
	// paraphrases share no telling word with the notes in the same places.
	paraphrases = []string{
		"dog got its shots", "bad deployment rolled back", "early plane trip to Portugal",
		"customer is late settling a bill", "vegetable plants are diseased", "cannot log in, lost password",
	}
)

// filler returns at least n words of prose about none of the notes.
func filler(n int) string {
	var text strings.Builder
	for i := 0; i < n; i += 20 {
		fmt.Fprintf(&text, "Item %d on the agenda concerned the reading room. The committee agreed to move the shelves nearer to the windows. ", i/20)
	}
	return text.String()
}

func TestFindsByMeaning(t *testing.T) {
	for name, c := range map[string]Config{"default": {}, "other": {Model: otherModel}, "hugot": {Backend: "hugot"}} {
		t.Run(name, func(t *testing.T) {
			m := open(t, c)
			if m.Dim() != 384 {
				t.Errorf("Dim = %d, want 384", m.Dim())
			}
			documents := embedAll(t, m, notes...)
			for want, text := range paraphrases {
				if got := nearest(query(t, m, text), documents); got != want {
					t.Errorf("%q found %q", text, notes[got])
				}
			}
		})
	}
}

// The expected IDs come from Hugging Face's tokenizers library.
func TestTokensMatchTheReference(t *testing.T) {
	m := open(t, Config{Backend: "hugot"})
	for text, want := range map[string][]int32{
		"Héllo, WORLD! unaffable $5+tax": {101, 7592, 1010, 2088, 999, 14477, 20961, 3468, 1002, 1019, 1009, 4171, 102},
		"한국어 备份 İstanbul":                {101, 1469, 30006, 30021, 29991, 30014, 30020, 29999, 30008, 100, 100, 9960, 102},
		"a[SEP]b [sep]":                  {101, 1037, 102, 1038, 1031, 19802, 1033, 102},
		"zero\u200bwidth\ufffd\x00 🙂 x":  {101, 5717, 9148, 11927, 2232, 100, 1060, 102},
		strings.Repeat("x", 101) + " ok": {101, 100, 7929, 102},
		"":                               {101, 102},
	} {
		if got := m.tokenizer.Input(text, m.window); !slices.Equal(got, want) {
			t.Errorf("%q = %v, want %v", text, got, want)
		}
	}
}

// The two run the same weights, one as compiled here and one as others exported it.
func TestCompiledGraphAgreesWithExport(t *testing.T) {
	compiled, exported := open(t, Config{Model: otherModel}), open(t, Config{Backend: "hugot"})
	for _, text := range []string{notes[0], strings.Join(notes, " ")} {
		if cosine := dot(query(t, compiled, text), query(t, exported, text)); cosine < 0.98 {
			t.Errorf("cosine = %.4f for %q", cosine, text)
		}
	}
}

func TestEndingsTellLongEntriesApart(t *testing.T) {
	m := open(t, Config{})
	for _, shared := range []int{600, 700} {
		var contents []string
		for _, note := range notes {
			contents = append(contents, filler(shared)+note)
		}
		documents := embedAll(t, m, contents...)
		for want, text := range paraphrases {
			if got := nearest(query(t, m, text), documents); got != want {
				t.Errorf("after %d words, %q found %q", shared, text, notes[got])
			}
		}
	}
}

func TestTitleLeadsEveryChunk(t *testing.T) {
	m := open(t, Config{})
	chunks, err := m.Documents(t.Context(), []Document{{Title: notes[0], Content: filler(600)}, {Content: filler(600)}})
	check(t, err)
	q := query(t, m, paraphrases[0])
	for i, chunk := range chunks[0] {
		if nearest(q, [][]Chunk{{chunk}, chunks[1]}) != 0 {
			t.Errorf("chunk %d shows no trace of the title", i)
		}
	}
}

func TestNoDocumentMovesAnothersVector(t *testing.T) {
	m := open(t, Config{Threads: 2})
	contents := append([]string{filler(40), filler(200)}, notes...)
	together := embedAll(t, m, contents...)
	for i, content := range contents {
		if alone := embedAll(t, m, content)[0][0].Vector; !slices.Equal(together[i][0].Vector, alone) {
			t.Errorf("cosine = %.7f for %.30q", dot(together[i][0].Vector, alone), content)
		}
	}
}

func TestAnyTextIsEmbedded(t *testing.T) {
	odd := []string{"", " \t\n", "\x00\xff\xfe\ufffd\u200b", "[SEP] [PAD][CLS]", "한국어 e\u0301 İ 👩\u200d🔬 明天。"}
	huge := []string{
		strings.Repeat("a", 100_000), strings.Repeat(" ", 100_000), strings.Repeat("\u0301", 100_000),
		strings.Repeat("备份", 600), strings.Repeat("!", 1200),
	}
	for backend, texts := range map[string][]string{"": slices.Concat(odd, huge), "hugot": odd} {
		t.Run(backend, func(t *testing.T) {
			m := open(t, Config{Backend: backend})
			for _, text := range texts {
				chunks, err := m.Documents(t.Context(), []Document{{Title: text, Content: text}})
				check(t, err)
				checkCover(t, text, chunks[0])
				for _, chunk := range append(chunks[0], Chunk{Vector: query(t, m, text)}) {
					if len(chunk.Vector) != m.Dim() || math.Abs(dot(chunk.Vector, chunk.Vector)-1) > 1e-4 {
						t.Fatalf("%.20q has a vector that is not of unit length", text)
					}
				}
			}
		})
	}
}

// checkCover fails unless the chunks advance through all of text on rune boundaries.
func checkCover(t *testing.T, text string, chunks []Chunk) {
	t.Helper()
	start, end := -1, 0
	for _, c := range chunks {
		if c.Start <= start || c.Start > end || c.End < end {
			t.Fatalf("chunk %d-%d follows %d-%d", c.Start, c.End, start, end)
		}
		if utf8.ValidString(text) && !utf8.ValidString(text[c.Start:c.End]) {
			t.Fatalf("chunk %d-%d splits a rune", c.Start, c.End)
		}
		start, end = c.Start, c.End
	}
	if len(chunks) == 0 || end != len(text) {
		t.Fatalf("%d chunks cover %d bytes of %d", len(chunks), end, len(text))
	}
}

func TestQueriesPassDocuments(t *testing.T) {
	m := open(t, Config{})
	want := query(t, m, notes[0])

	// While this turn lasts, documents can only wait.
	finishTurn, err := m.turns.passage(t.Context(), m.turns.lanes)
	check(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	waiting := make(chan error)
	go func() {
		_, err := m.Documents(ctx, untitled(notes))
		waiting <- err
	}()
	query(t, m, notes[0])
	cancel()
	if err := <-waiting; !errors.Is(err, context.Canceled) {
		t.Errorf("Documents returned %v, want a cancellation", err)
	}
	finishTurn()

	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			if got, err := m.Query(t.Context(), notes[0]); err != nil || dot(got, want) < 0.9999 {
				t.Errorf("a concurrent query went wrong: %v", err)
			}
			if _, err := m.Documents(t.Context(), untitled(notes)); err != nil {
				t.Error(err)
			}
		})
	}
	callers.Wait()
}

func TestCloseAffectsOneModel(t *testing.T) {
	closed, other := open(t, Config{}), open(t, Config{})
	check(t, closed.Close())
	_, err := closed.Query(t.Context(), "a")
	wantError(t, err, "closed")
	query(t, other, "a")
}

func BenchmarkLoad(b *testing.B) {
	open(b, Config{})
	for b.Loop() {
		check(b, open(b, Config{}).Close())
	}
}

func BenchmarkQuery(b *testing.B) {
	m := open(b, Config{})
	for b.Loop() {
		_, err := m.Query(b.Context(), "When did we last roll back a release?")
		check(b, err)
	}
}

func BenchmarkDocuments(b *testing.B) {
	m := open(b, Config{})
	for _, length := range []int{40, 300, 2000} {
		b.Run(fmt.Sprintf("%d words", length), func(b *testing.B) {
			documents := slices.Repeat([]Document{{Content: filler(length)}}, 2000/length)
			for b.Loop() {
				_, err := m.Documents(b.Context(), documents)
				check(b, err)
			}
			b.ReportMetric(float64(b.N*len(documents))/b.Elapsed().Seconds(), "documents/s")
		})
	}
}
