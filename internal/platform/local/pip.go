package local

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// download has pip fetch the wheel into the new folder dir, and returns the file.
func (w wheel) download(ctx context.Context, dir string) (string, error) {
	pip := findPip(ctx)
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if pip == nil {
		return "", fmt.Errorf("pip was not found: install it (python3-pip on Debian and Ubuntu), or %s", w.instead)
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return "", err
	}
	cmd := command(pip[0], slices.Concat(pip[1:], []string{
		"download", "--quiet", "--no-input", "--disable-pip-version-check",
		"--no-deps", "--only-binary", ":all:", "--python-version", "3.11",
		"--platform", wheelTags[platform], "--dest", dir, w.project + "==" + w.version,
	})...)
	// With pip's temporary files in dir, they count as progress and go with it.
	cmd.Env = append(os.Environ(), "TMPDIR="+dir)
	cmd.Dir = dir
	if err := run(ctx, cmd); err != nil {
		return "", fmt.Errorf("pip failed: %w\nCheck the network and pip's settings, or %s", err, w.instead)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".whl" {
			return filepath.Join(dir, entry.Name()), nil
		}
	}
	return "", fmt.Errorf("pip saved no wheel: check its settings, or %s", w.instead)
}

// findPip returns the first way to run pip that works, or nil.
func findPip(ctx context.Context) []string {
	for _, pip := range [][]string{{"python3", "-m", "pip"}, {"pip3"}, {"pip"}} {
		cmd := command(pip[0], append(pip[1:], "--version")...)
		// Python looks for modules in the working folder first, and ours may be anyone's.
		cmd.Dir = "/"
		if run(ctx, cmd) == nil {
			return pip
		}
	}
	return nil
}
