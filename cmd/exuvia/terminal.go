package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// confirm asks before something that can't be undone. A script has no one to ask, and goes ahead.
func confirm(format string, args ...any) error {
	if !isTerminal(os.Stdin) {
		return nil
	}
	fmt.Fprint(os.Stderr, safeLine(fmt.Sprintf(format, args...)), " [y/N] ")
	answer, _ := bufio.NewReader(os.Stdin).ReadString('\n') // No answer is a no.
	if answer = strings.ToLower(strings.TrimSpace(answer)); answer != "y" && answer != "yes" {
		return errors.New("cancelled; nothing was changed")
	}
	return nil
}

// textArgument returns the argument at i. If there is none, or it is "-", it returns all of standard
// input, byte for byte.
func (c *cli) textArgument(args []string, i int) (string, error) {
	if i < len(args) && args[i] != "-" {
		return args[i], nil
	}
	if isTerminal(os.Stdin) {
		c.hint("Type the text, then Ctrl-D on a line of its own.")
	}
	const limit = 32 << 20
	text, err := io.ReadAll(io.LimitReader(os.Stdin, limit+1))
	if len(text) > limit {
		return "", badInput("standard input is over %d MiB, which is too much for one text", limit>>20)
	}
	return string(text), err
}

// A progress line is redrawn on a terminal. In a log it is a new line every few seconds.
type progress struct {
	*cli
	redraw bool
	logged time.Time
}

func (c *cli) newProgress() *progress {
	return &progress{cli: c, redraw: isTerminal(os.Stderr) && !c.json, logged: time.Now()}
}

func (p *progress) update(format string, args ...any) {
	if p.redraw {
		p.clear()
		fmt.Fprintf(os.Stderr, format, args...)
	} else if time.Since(p.logged) >= 2*time.Second {
		p.hint(format, args...)
		p.logged = time.Now()
	}
}

// clear makes way for other output.
func (p *progress) clear() {
	if p.redraw {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
}
