package soak

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// postgres is the run's own PostgreSQL. Unlike that of other tests, it syncs its commits.
type postgres struct {
	*local.Server
	dir     string
	stalled []int
}

func startPostgres(ctx context.Context, t *testing.T, dir string) *postgres {
	t.Helper()
	p := &postgres{dir: dir}
	check(t, p.start(ctx))
	t.Cleanup(func() {
		_ = p.resume()
		check(t, p.Stop())
	})
	return p
}

func (p *postgres) start(ctx context.Context) error {
	server, err := local.StartPostgres(ctx, localtest.Cache(), p.dir)
	if err == nil {
		p.Server = server
	}
	return err
}

// kill ends all its processes at one instant, so it has to recover from its log.
func (p *postgres) kill(ctx context.Context) error {
	if err := p.stall(ctx); err != nil {
		return err
	}
	err := p.release(syscall.SIGKILL)
	<-p.Done()
	return err
}

// stall stops the postmaster first. It then neither forks nor reaps, so the list
// of its children stays true.
func (p *postgres) stall(ctx context.Context) error {
	conn, err := pgx.Connect(ctx, p.URL)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	postmaster, err := pidOf(p.dir, "postgres")
	if err != nil {
		return err
	}
	p.stalled = []int{postmaster}
	if err := syscall.Kill(postmaster, syscall.SIGSTOP); err != nil {
		return err
	}
	rows, _ := conn.Query(ctx, `SELECT pid FROM pg_stat_activity`)
	children, err := pgx.CollectRows(rows, pgx.RowTo[int])
	p.stalled = append(children, postmaster)
	return errors.Join(err, signalAll(children, syscall.SIGSTOP))
}

func (p *postgres) resume() error { return p.release(syscall.SIGCONT) }

func (p *postgres) release(signal syscall.Signal) error {
	defer func() { p.stalled = nil }()
	return signalAll(p.stalled, signal)
}

func (p *postgres) probe(ctx context.Context) error {
	return p.with(ctx, func(conn *pgx.Conn) error { return conn.Ping(ctx) })
}

func (p *postgres) with(ctx context.Context, use func(*pgx.Conn) error) error {
	conn, err := pgx.Connect(ctx, p.URL)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return use(conn)
}

// pidOf reads the process ID that package local notes beside a server's folder.
func pidOf(dir, server string) (int, error) {
	text, err := os.ReadFile(filepath.Join(dir, server+".pid")) //nolint:gosec // The folder is the test's own.
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(strings.TrimSpace(string(text)))
}

func signalAll(pids []int, signal syscall.Signal) (err error) {
	for _, pid := range pids {
		err = errors.Join(err, syscall.Kill(pid, signal))
	}
	return err
}
