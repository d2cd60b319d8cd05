package local

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

// command prepares a child process in a process group of its own, where Ctrl-C
// does not reach it: the parent decides when its children stop.
func command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...) //nolint:gosec,noctx // The programs are pip and pinned ones, and run and Server end them.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	// A grandchild that keeps the output open must not hide the child's exit.
	cmd.WaitDelay = time.Second
	return cmd
}

// spawn starts cmd and returns a channel that receives the result of its Wait.
// Where the system allows it, the child gets the signal when this process dies.
func spawn(cmd *exec.Cmd, onParentDeath syscall.Signal) (<-chan error, error) {
	setParentDeathSignal(cmd.SysProcAttr, onParentDeath)
	started, exited := make(chan error), make(chan error, 1)
	go func() {
		// To Linux the parent is the thread that forked, so it has to outlive the child.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		started <- err
		if err == nil {
			exited <- cmd.Wait()
		}
	}()
	return exited, <-started
}

// run runs cmd to its end, or kills it and its own children when ctx ends.
// The error for a failure quotes the end of its output.
func run(ctx context.Context, cmd *exec.Cmd) error {
	var output tail
	cmd.Stdout, cmd.Stderr = &output, &output
	exited, err := spawn(cmd, syscall.SIGKILL)
	if err != nil {
		return err
	}
	select {
	case err := <-exited:
		if err != nil {
			return fmt.Errorf("%w%s", err, output.quote())
		}
		return nil
	case <-ctx.Done():
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		return errors.Join(ctx.Err(), <-exited)
	}
}

// poll returns once done reports true or an error, or ctx ends.
func poll(ctx context.Context, done func() (bool, error)) error {
	for tick := time.Tick(2 * time.Millisecond); ; {
		if ok, err := done(); ok || err != nil {
			return err
		}
		select {
		case <-tick:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
