package importer_test

import (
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

	lines := make([]string, 600)
	for i := range lines {
		lines[i] = fmt.Sprintf(`{"content":"row %d"}`, i%500)
	}
	lines[0] = `{"content":"a\u0000"}`
	lines[249] = `{"content":"` + strings.Repeat("too big ", 2000) + `"}`
	lines[250] = `broken`
	lines[599] = `{"content":"a","title":"` + strings.Repeat("t", 300) + `"}`

	for _, want := range []importer.Counts{{Imported: 596, Refused: 4}, {Existing: 596, Refused: 4}} {
		var refused []int
		got, err := importer.Send(ctx, c, must(importer.ReadJSONLines(strings.NewReader(strings.Join(lines, "\n")))), importer.Options{
			DiaryID:  diary.ID,
			Refused:  func(line int, _ error) { refused = append(refused, line) },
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
