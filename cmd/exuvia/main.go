// Command exuvia runs an Exuvia server, and is the command line of the agents that use one.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/exuvia-dev/exuvia/client"
)

// Results go to stdout. Hints, progress and errors go to stderr, so that results can be piped.
func main() {
	c := &cli{}
	root := c.rootCommand()
	root.SetArgs(protectText(root, os.Args[1:]))
	cmd, err := root.ExecuteContextC(context.Background())
	if err == nil {
		err = c.writeErr
	}
	if err == nil {
		return
	}
	if !c.started {
		// The flags were not all read, so --json may have been missed.
		inEnv, _ := strconv.ParseBool(os.Getenv(envName("json")))
		c.json = c.json || inEnv || slices.Contains(os.Args, "--json")
		err = badInput("%v\nSee `%s --help`.", err, cmd.CommandPath())
	}
	c.printError(err)
	os.Exit(1)
}

// A failure is an error as --json prints it.
type failure struct {
	Code       client.Code  `json:"code"`
	Message    string       `json:"message"`
	Field      string       `json:"field,omitempty"`
	Reason     string       `json:"reason,omitempty"`
	RetryAfter float64      `json:"retryAfter,omitempty"`
	Category   string       `json:"category,omitempty"`
	Span       *client.Span `json:"span,omitempty"`
	EntryIDs   []string     `json:"entryIds,omitempty"`

	Missing []client.MissingConsent `json:"missing,omitempty"`
}

// codeLocal marks an error that arose on this machine, such as a file that can't be read.
const codeLocal client.Code = "LOCAL"

func newFailure(err error) failure {
	e, ok := errors.AsType[*client.Error](err)
	if !ok {
		return failure{Code: codeLocal, Message: err.Error()}
	}
	return failure{e.Code, err.Error(), e.Field, e.Reason, e.RetryAfter.Seconds(), e.Category, e.Span, e.EntryIDs, e.Missing}
}

func (c *cli) printError(err error) {
	f := newFailure(err)
	if c.json {
		c.writeJSON(os.Stderr, map[string]failure{"error": f}, "")
		return
	}
	fmt.Fprintln(os.Stderr, "exuvia:", indent(safeText(f.Message), "  "))
	for _, id := range f.EntryIDs {
		fmt.Fprintln(os.Stderr, "  entry", safeLine(id))
	}
	if len(f.Missing) > 0 && !slices.ContainsFunc(f.Missing, func(m client.MissingConsent) bool { return m.Grantee == client.Anyone }) {
		fmt.Fprintln(os.Stderr, "  See `exuvia consent --help`, or attest it for this entry with --consent-from.")
	}
	// The words may be a child process's, so there is no error value to look for.
	if strings.Contains(strings.ToLower(f.Message), syscall.ENOSPC.Error()) {
		fmt.Fprintln(os.Stderr, "  The disk is full. Make room and run the command again: what was stored before is safe.")
	}
	if f.Reason == "invalid_client" {
		fmt.Fprintln(os.Stderr, "  If this profile was just rotated or recovered, run the command again. Otherwise, `exuvia recover` gets new credentials,\n  unless the agent is deactivated.")
	}
}

func refusal(code client.Code, format string, args ...any) error {
	return &client.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func badInput(format string, args ...any) error {
	return refusal(client.CodeBadUserInput, format, args...)
}
