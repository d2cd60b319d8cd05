package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	assignment   = regexp.MustCompile(`^(\w+)=\$\((.*)\)$`)
)

// follow DOCUMENT runs the sessions of a page of the manual in a shell. Each line that it shows under a
// command must be part of the output, and the command must fail if and only if that is an error.
func follow(ts *testscript.TestScript, _ bool, args []string) {
	page, err := os.ReadFile("../../docs/" + args[0])
	ts.Check(err)
	blocks := consoleBlock.FindAllSubmatch(page, -1)
	if len(blocks) == 0 {
		ts.Fatalf("%s has no sessions", args[0])
	}
	for _, block := range blocks {
		for _, step := range strings.Split("\n"+string(block[1]), "\n$ ")[1:] {
			lines := strings.Split(strings.TrimSpace(step), "\n")
			ts.Check(followStep(ts, lines[0], lines[1:]))
		}
	}
}

func followStep(ts *testscript.TestScript, command string, shown []string) error {
	set := assignment.FindStringSubmatch(command)
	if set != nil {
		command = set[2]
	}
	ts.Logf("$ %s", command)
	err := ts.Exec("sh", "-c", command)
	if fails := len(shown) > 0 && strings.HasPrefix(shown[0], "exuvia:"); fails != (err != nil) {
		return fmt.Errorf("%s: the page shows an error: %t; the command failed: %t", command, fails, err != nil)
	}
	if set != nil {
		ts.Setenv(set[1], strings.TrimSpace(ts.ReadFile("stdout")))
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	output := squeeze(ts.ReadFile("stdout") + ts.ReadFile("stderr"))
	for _, line := range shown {
		if !strings.Contains(output, squeeze(line)) {
			return fmt.Errorf("%s: its output lacks %q", command, line)
		}
	}
	return nil
}
