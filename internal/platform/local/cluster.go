package local

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
)

// clusterDir is PostgreSQL's data directory, within its home.
const clusterDir = "data"

// initialSettings go into postgresql.conf when the cluster is created, where an
// operator can change them. Commits are durable by PostgreSQL's own defaults.
var initialSettings = []string{
	"shared_buffers=256MB",
	"max_connections=200",
	"work_mem=16MB",
	"maintenance_work_mem=256MB",
	"random_page_cost=1.1",
	"jit=off",
	"timezone=UTC",
	"log_timezone=UTC",
	"log_checkpoints=off",
}

// A cluster is PostgreSQL's files, and the way to run its programs on them.
type cluster struct {
	home      *home
	bin       string
	socketDir string
	// account runs the programs. It is nil unless we are root.
	account *syscall.Credential
}

// openCluster makes the cluster in h ready to start, creating it if need be.
func openCluster(ctx context.Context, cache Cache, h *home) (c *cluster, err error) {
	c = &cluster{home: h}
	if isRoot() {
		if c.account, err = unprivilegedOwner(h); err != nil {
			return nil, err
		}
		c.bin, err = cache.publicPostgresBin(ctx)
	} else {
		c.bin, err = cache.PostgresBin(ctx)
	}
	if err != nil {
		return nil, err
	}
	if c.socketDir, err = h.socketDir(postgresSocket); err != nil {
		return nil, err
	}
	if !exists(c.path(clusterDir)) {
		if err := c.create(ctx); err != nil {
			return nil, fmt.Errorf("create a cluster in %s: %w", h.path, err)
		}
	}
	c.removeStaleLocks()
	return c, nil
}

func (c *cluster) path(name string) string { return filepath.Join(c.home.path, name) }

// command prepares one of PostgreSQL's programs for a data directory in the home.
func (c *cluster) command(program, dataDir string, settings []string, args ...string) *exec.Cmd {
	homePath := c.home.path
	if c.account != nil {
		homePath = inheritedHome
	}
	args = append(args, "-D", filepath.Join(homePath, dataDir))
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	cmd := c.home.command(filepath.Join(c.bin, program), args...)
	cmd.SysProcAttr.Credential = c.account
	return cmd
}

func (c *cluster) create(ctx context.Context) error {
	const partial = clusterDir + ".partial"
	if err := os.RemoveAll(c.path(partial)); err != nil {
		return err
	}
	defer os.RemoveAll(c.path(partial))
	err := run(ctx, c.command("initdb", partial, initialSettings,
		"--username", postgresName, "--auth-local", "trust", "--auth-host", "reject", "--no-instructions",
		"--encoding", "UTF8", "--locale", "C", "--locale-provider", "builtin", "--builtin-locale", "C.UTF-8"))
	if err != nil {
		return err
	}
	return renameDurably(c.path(partial), c.path(clusterDir))
}

// removeStaleLocks deletes the lock files of our last server, which the lock on
// the home has shown to be gone. PostgreSQL would trust them if the process ID
// had been reused, as is usual in a container. Files that name another process
// are left for it to judge: an operator may have started the cluster by hand.
func (c *cluster) removeStaleLocks() {
	for _, name := range []string{clusterDir + "/postmaster.pid", postgresSocket + ".lock"} {
		if pid, _ := readPIDFile(c.path(name)); pid == c.home.lastPID() {
			_ = os.Remove(c.path(name))
		}
	}
}

// ready reads the server's status where pg_ctl does. Trying to connect instead
// would fork a process and log a refusal at each attempt.
func (c *cluster) ready(serverPID int) bool {
	const statusLine = 7
	pid, lines := readPIDFile(c.path(clusterDir + "/postmaster.pid"))
	return pid == serverPID && len(lines) > statusLine && strings.TrimSpace(lines[statusLine]) == "ready"
}
