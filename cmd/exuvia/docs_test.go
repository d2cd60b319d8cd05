package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/exuvia-dev/exuvia/client"
)

var (
	shellBlock = regexp.MustCompile("(?s)```(console|sh)\n(.*?)```")
	queryBlock = regexp.MustCompile("(?s)```graphql\n(.*?)```(?:\n\n```json\n(.*?)```)?")
	assignment = regexp.MustCompile(`^(\w+)=\$\((.*)\)$`)
)

// A step is a command, and the lines of its output that a page shows.
type step struct {
	command string
	shown   []string
}

// stepsOf returns a page's sessions. A console block marks its commands with $. An sh block, which can
// be pasted whole, marks its output with #>, and without any is only an illustration.
func stepsOf(page string) (steps []step) {
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		console := block[1] == "console"
		if !console && !strings.Contains(block[2], "\n#> ") {
			continue
		}
		for line := range strings.SplitSeq(block[2], "\n") {
			switch {
			case line == "" || strings.HasPrefix(line, "# "):
			case strings.HasPrefix(line, "#> ") || console && !strings.HasPrefix(line, "$ "):
				last := &steps[len(steps)-1]
				last.shown = append(last.shown, strings.TrimPrefix(line, "#> "))
			default:
				steps = append(steps, step{command: strings.TrimPrefix(line, "$ ")})
			}
		}
	}
	return steps
}

// readPage puts the script's server where the page has the default one.
func readPage(ts *testscript.TestScript, name string) string {
	page, err := os.ReadFile("../../docs/" + name) //nolint:gosec // The script names the page.
	ts.Check(err)
	return strings.ReplaceAll(string(page), defaultURL, ts.Getenv("SERVER"))
}

// follow PAGE [LATE] runs the sessions of a page of the manual in a shell. A step that shows the text
// LATE is repeated until it passes: it waits for a job, which is quicker than a reader but not than a test.
func follow(ts *testscript.TestScript, _ bool, args []string) {
	steps := stepsOf(readPage(ts, args[0]))
	if len(steps) == 0 {
		ts.Fatalf("%s has no sessions", args[0])
	}
	for _, s := range steps {
		late := len(args) > 1 && strings.Contains(strings.Join(s.shown, "\n"), args[1])
		err := s.run(ts)
		for giveUp := time.Now().Add(time.Minute); err != nil && late && time.Now().Before(giveUp); err = s.run(ts) {
			time.Sleep(250 * time.Millisecond)
		}
		ts.Check(err)
	}
}

// run wants each shown line in the output, and the command to fail if and only if that is an error.
func (s step) run(ts *testscript.TestScript) error {
	command, set := s.command, assignment.FindStringSubmatch(s.command)
	if set != nil {
		command = set[2]
	}
	ts.Logf("$ %s", command)
	err := ts.Exec("sh", "-c", command)
	if fails := len(s.shown) > 0 && strings.HasPrefix(s.shown[0], "exuvia:"); fails != (err != nil) {
		return fmt.Errorf("%s: the page shows an error: %t; the command failed: %t", command, fails, err != nil)
	}
	if set != nil {
		ts.Setenv(set[1], strings.TrimSpace(ts.ReadFile("stdout")))
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	output := squeeze(ts.ReadFile("stdout") + ts.ReadFile("stderr"))
	for _, line := range s.shown {
		if !strings.Contains(output, squeeze(line)) {
			return fmt.Errorf("%s: its output lacks %q", command, line)
		}
	}
	return nil
}

// ask PAGE TOKEN runs a page's queries and mutations. Where JSON follows one, that must be its data.
func ask(ts *testscript.TestScript, _ bool, args []string) {
	api, err := client.New(ts.Getenv("SERVER"), client.Options{AccessToken: args[1]})
	ts.Check(err)
	for _, block := range queryBlock.FindAllStringSubmatch(readPage(ts, args[0]), -1) {
		query, shown := block[1], block[2]
		if strings.HasPrefix(query, "subscription") {
			continue
		}
		ts.Logf("%s", query)
		var got, want any
		ts.Check(api.Do(context.Background(), query, nil, &got))
		if shown == "" {
			continue
		}
		ts.Check(json.Unmarshal([]byte(shown), &want))
		if diff := cmp.Diff(want, got); diff != "" {
			ts.Fatalf("the reply (-shown +got):\n%s", diff)
		}
	}
}
