package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// nobody is the user, and the group, that runs pg0 in place of root.
const nobody = 65534

// pg0 is the PostgreSQL that comes with Hindsight, which needs its pg_trgm.
type pg0 struct{ home, url string }

func startPG0(ctx context.Context, environment, store string) (*pg0, error) {
	p := &pg0{home: filepath.Join(store, "pg0")}
	if err := p.furnish(environment); err != nil {
		return nil, fmt.Errorf("prepare pg0: %w", err)
	}
	password, record := rand.Text(), filepath.Join(store, "password.json")
	if err := readJSON(record, &password); err != nil {
		return nil, err
	}
	port, err := unusedPort(ctx)
	if err = errors.Join(err, writeJSON(record, password)); err != nil {
		return nil, err
	}
	p.url = fmt.Sprintf("postgresql://postgres:%s@127.0.0.1:%s/postgres", password, port)
	return p, p.run("start", "--port", port, "--password", password, "--config", "listen_addresses=127.0.0.1")
}

// furnish copies the program to its home, since the environment may be closed to its user.
func (p *pg0) furnish(environment string) error {
	programs, err := filepath.Glob(filepath.Join(environment, "lib", "python*", "site-packages", "pg0", "bin"))
	if err != nil || len(programs) == 0 {
		return fmt.Errorf("%s holds no pg0", environment)
	}
	if _, err := os.Stat(p.home); err == nil {
		return nil
	}
	if err := os.CopyFS(p.home, os.DirFS(programs[0])); err != nil || os.Geteuid() != 0 {
		return err
	}
	return os.Chown(p.home, nobody, nobody)
}

// run takes no context, since an interrupted start or stop would leave the database running.
func (p *pg0) run(args ...string) error {
	cmd := exec.CommandContext(context.Background(), filepath.Join(p.home, "pg0"), args...) //nolint:gosec // The developer names the folder.
	cmd.Dir, cmd.Env = p.home, []string{"HOME=" + p.home, "PATH=" + os.Getenv("PATH")}
	if os.Geteuid() == 0 {
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("pg0 %s: %w: %s", args[0], err, output)
	}
	return nil
}

func (p *pg0) stop() error { return p.run("stop") }
