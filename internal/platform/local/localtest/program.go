package localtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

const program = "github.com/exuvia-dev/exuvia/cmd/exuvia"

// Program builds exuvia and returns its path. It stays in bin/, so that a second run need not link it again.
var Program = sync.OnceValues(func() (_ string, err error) {
	root, err := goCommand("list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return "", err
	}
	path := filepath.Join(root, "bin", "exuvia.test")
	if err := errors.Join(noteSources(), os.MkdirAll(filepath.Dir(path), 0o750)); err != nil {
		return "", err
	}
	// Another package's tests may be building it too.
	lock := flock.New(path + ".lock")
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, lock.Close()) }()
	_, err = goCommand("build", "-o", path, program)
	return path, err
})

// noteSources looks at the program's files, since a cached test result is reused until a file changes that the test has looked at.
func noteSources() error {
	const files = `{{if and .Module .Module.Main}}{{range .GoFiles}}{{println (print $.Dir "/" .)}}{{end}}{{range .EmbedFiles}}{{println (print $.Dir "/" .)}}{{end}}{{end}}`
	sources, err := goCommand("list", "-deps", "-f", files, program)
	for file := range strings.FieldsFuncSeq(sources, func(r rune) bool { return r == '\n' }) {
		_, _ = os.Stat(file)
	}
	return err
}

func goCommand(args ...string) (string, error) {
	output, err := exec.CommandContext(context.Background(), "go", args...).Output() //nolint:gosec // The arguments are this file's.
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("go %s: %w\n%s", args[0], err, failed.Stderr)
	}
	return strings.TrimSpace(string(output)), err
}
