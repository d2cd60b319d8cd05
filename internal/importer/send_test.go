package importer_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/importer"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestMain(m *testing.M) { apptest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestSendToAServerWithLowLimits(t *testing.T) {
	ctx := t.Context()
	srv := apptest.Start(t, func(c *app.Config) { c.Limits.Batch, c.Limits.BodyBytes = 20, 10_000 })
	operator := must(client.New(srv.URL, client.Options{AdminKey: srv.AdminKey}))
	registration := must(operator.Register(ctx, protocol.GenerateKey(), must(operator.IssueVoucher(ctx)).Code))
	c := must(client.New(srv.URL, client.Options{Credentials: registration.Credentials}))
	diary := must(c.CreateDiary(ctx, client.NewDiary{Name: "imported"}))

	// This is the key that the first release gave the row.
	identity := sha256.Sum256([]byte(`["` + diary.ID + `","row 7","",null,"0001-01-01T00:00:00Z",null]`))
	must(c.CreateEntry(ctx, client.NewEntry{DiaryID: diary.ID, Content: "row 7", IdempotencyKey: fmt.Sprintf("import:%x:1", identity[:16])}))

	lines := make([]string, 600)
	for i := range lines {
		lines[i] = fmt.Sprintf(`{"content":"row %d"}`, i%500)
	}
	lines[0] = `{"content":"a\u0000"}`
	lines[249] = `{"content":"` + strings.Repeat("too big ", 2000) + `"}`
	lines[250] = `broken`
	lines[599] = `{"content":"a","title":"` + strings.Repeat("t", 300) + `"}`

	for _, want := range []importer.Counts{{Imported: 595, Existing: 1, Refused: 4}, {Existing: 596, Refused: 4}} {
		var refused []int
		got, err := importer.Send(ctx, c, must(importer.Read(strings.NewReader(strings.Join(lines, "\n")), "", importer.Hints{})).Rows, importer.Options{
			Diary:    func(importer.Row) (*client.Diary, error) { return diary, nil },
			Refused:  func(at importer.Place, _ error) { refused = append(refused, at.Line) },
			Progress: func(importer.Counts) {},
		})
		if err != nil || got != want || !slices.Equal(refused, []int{1, 250, 251, 600}) {
			t.Errorf("got %+v, %v, with lines %v refused; want %+v", got, err, refused, want)
		}
		if n := must(c.DiaryStats(ctx, diary.ID)).Entries; n != 596 {
			t.Errorf("the diary has %d entries", n)
		}
		if want.Imported > 0 {
			lines[1], lines[400] = lines[400], lines[1] // Moving a line does not make it new.
		}
	}
}
