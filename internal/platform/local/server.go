package local

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync/atomic"
	"syscall"
	"time"
)

// stopTimeout is how long a server gets to shut down before it is killed.
const stopTimeout = 30 * time.Second

// A Server is a private PostgreSQL or Valkey that runs as a child process.
type Server struct {
	// URL is the address for clients. It holds no secret, and is valid for
	// processes of the same user until the server stops.
	URL string

	name       string
	process    *os.Process
	stopSignal syscall.Signal
	stopping   atomic.Bool
	done       chan struct{}
	err        error // set before done is closed
}

// command prepares a child that shares the lock on the home and sees nothing of
// our environment, with its secrets and its PG variables.
func (h *home) command(program string, args ...string) *exec.Cmd {
	cmd := command(program, args...)
	cmd.Env = []string{"PATH=/usr/bin:/bin", "LC_ALL=C", "TZ=UTC"}
	cmd.Dir = "/"
	cmd.ExtraFiles = []*os.File{h.folder}
	return cmd
}

// launch runs cmd as s and waits until ready says that it serves. It takes over
// the home, which is released when the process has exited or failed to start.
func (s *Server) launch(ctx context.Context, h *home, cmd *exec.Cmd, ready func() bool) error {
	log := &serverLog{path: h.path + ".log"}
	cmd.Stdout, cmd.Stderr = log, log
	exited, err := spawn(cmd, s.stopSignal)
	if err != nil {
		h.release()
		return fmt.Errorf("%w: the cache must allow programs to run, and Linux needs glibc 2.28 or later; or %s", err, serversInstead)
	}
	s.process, s.done = cmd.Process, make(chan struct{})
	err = h.recordPID(s.process.Pid)
	go func() {
		s.err = s.explainExit(<-exited, cmd.ProcessState, log)
		h.release()
		close(s.done)
	}()
	if err == nil {
		err = poll(ctx, func() (bool, error) { return ready(), s.Err() })
	}
	if err != nil {
		_ = s.Stop()
	}
	return err
}

func (s *Server) explainExit(waitErr error, state *os.ProcessState, log *serverLog) error {
	if s.stopping.Load() && state != nil {
		status, _ := state.Sys().(syscall.WaitStatus)
		if state.Success() || status.Signaled() && status.Signal() == s.stopSignal {
			return nil
		}
	}
	if waitErr == nil {
		waitErr = errors.New("something else shut it down")
	}
	return fmt.Errorf("the private %s exited (%w); %s ends with:%s", s.name, waitErr, log.path, log.tail.quote())
}

// Stop shuts the server down, waits for it and returns [Server.Err]. It may be
// called more than once.
func (s *Server) Stop() error {
	s.stopping.Store(true)
	// A signal fails only when the process is gone already.
	_ = s.process.Signal(s.stopSignal)
	select {
	case <-s.done:
	case <-time.After(stopTimeout):
		_ = s.process.Kill()
		<-s.done
	}
	return s.err
}

// Done is closed when the process has exited, for whatever reason.
func (s *Server) Done() <-chan struct{} { return s.done }

// Err says why the process exited, with the end of its log. It is nil while the
// server runs and after a clean [Server.Stop].
func (s *Server) Err() error {
	select {
	case <-s.done:
		return s.err
	default:
		return nil
	}
}
