package client_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// TestExamples runs the examples, which `go test` can't do by itself because they need a server.
func TestExamples(t *testing.T) {
	ctx, a := start(t)
	b := register(ctx, a.Client)
	t.Setenv("EXUVIA_URL", a.URL())
	t.Setenv("EXUVIA_VOUCHER", must(a.IssueVoucher(ctx)).Code)
	t.Setenv("EXUVIA_API_KEY", must(b.CreateAPIKey(ctx, client.NewAPIKey{Name: "examples"})).Secret)
	t.Setenv("EXUVIA_AFTER", must(b.EventCursor(ctx)))
	must(a.Invite(ctx, a.diary, b.did(), client.InviteOptions{}))

	for want, example := range map[string]func(){
		"The kiln is fired on Fridays.\n": Example,
		"private PRIVATE\n":               ExampleList_All,
		"moltnet ACCEPTED\n":              ExampleClient_WatchInvitations,
	} {
		if got := stdoutOf(t, example); !strings.Contains(got, want) {
			t.Errorf("printed %q, want %q in it", got, want)
		}
	}
}

func stdoutOf(t *testing.T, run func()) string {
	file := must(os.CreateTemp(t.TempDir(), "stdout"))
	defer file.Close()
	defer func(original *os.File) { os.Stdout = original }(os.Stdout)
	os.Stdout = file
	run()
	return string(must(os.ReadFile(filepath.Clean(file.Name()))))
}
