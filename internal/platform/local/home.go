package local

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// maxSocketPath is what macOS allows. Linux allows four bytes more.
const maxSocketPath = 103

// A home is the folder of one private server. Beside a home named x lie x.log,
// x.pid and x.lock, out of the reach of a server that runs as another user.
//
// Two locks tell who is alive. Only this process holds x.lock. The lock on the
// folder itself is inherited by the server and by all that it forks, so it
// outlasts a kill -9 of this process for exactly as long as any of them does.
type home struct {
	path   string
	lock   *flock.Flock
	folder *os.File
	// removeAlias undoes the work of socketDir. It may be nil.
	removeAlias func()
}

// claimHome creates and locks dir/name, once what an earlier run left is gone.
// It asks a server that it finds still running to end with the stop signal.
func claimHome(ctx context.Context, dir, name string, stop syscall.Signal) (*home, error) {
	path, err := filepath.Abs(filepath.Join(dir, name))
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(path, 0o700); err != nil { //nolint:gosec // The operator chooses the folder.
		return nil, err
	}
	h := &home{path: path}
	if h.lock, err = lockNow(path + ".lock"); err != nil {
		return nil, err
	}
	if err := h.takeOver(ctx, stop); err != nil {
		h.release()
		return nil, err
	}
	return h, nil
}

func (h *home) takeOver(ctx context.Context, stop syscall.Signal) (err error) {
	if h.folder, err = os.Open(h.path); err != nil {
		return fmt.Errorf("%w: run as the user who created it", err)
	}
	if err := h.folder.Chmod(0o700); err != nil {
		return fmt.Errorf("%w: run as the user who created it", err)
	}
	if locked, err := h.tryLockFolder(); locked || err != nil {
		return err
	}
	// A server leads its process group, which a process that reused its ID hardly does.
	if pid := h.lastPID(); pid > 1 {
		if group, err := syscall.Getpgid(pid); err == nil && group == pid {
			_ = syscall.Kill(pid, stop)
		}
	}
	ctx, cancel := context.WithTimeoutCause(ctx, stopTimeout+time.Minute,
		fmt.Errorf("processes of an earlier run still use %s: end them and start again", h.path))
	defer cancel()
	return poll(ctx, h.tryLockFolder)
}

func (h *home) tryLockFolder() (bool, error) {
	err := syscall.Flock(int(h.folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return false, nil
	}
	return err == nil, err
}

func (h *home) recordPID(pid int) error {
	return os.WriteFile(h.path+".pid", []byte(strconv.Itoa(pid)+"\n"), 0o600)
}

// lastPID returns the ID of the server that was last started here, or 0.
func (h *home) lastPID() int {
	pid, _ := readPIDFile(h.path + ".pid")
	return pid
}

// readPIDFile returns the number on a file's first line, or 0, and all its lines.
func readPIDFile(path string) (pid int, lines []string) {
	text, _ := os.ReadFile(filepath.Clean(path))
	lines = strings.Split(string(text), "\n")
	pid, _ = strconv.Atoi(lines[0])
	return pid, lines
}

// socketDir returns a name for the home under which clients can reach the
// socket. Servers bind by a relative path, so only clients face the limit on
// length, and the comma that PostgreSQL's URLs take for a list of hosts.
func (h *home) socketDir(socket string) (dir string, err error) {
	if len(filepath.Join(h.path, socket)) <= maxSocketPath && !strings.Contains(h.path, ",") {
		return h.path, nil
	}
	dir, h.removeAlias, err = shortAlias(h.folder)
	return dir, err
}

func (h *home) release() {
	if h.removeAlias != nil {
		h.removeAlias()
	}
	if h.folder != nil {
		_ = h.folder.Close()
	}
	if h.lock != nil {
		_ = h.lock.Close()
	}
}
