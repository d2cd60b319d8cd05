package stack

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
)

// logTail is how much of a log an error quotes.
const logTail = 2 << 10

// A child is a program that cannot outlive this process.
//
// It shares a process group, out of reach of Ctrl-C, with a shell that waits on
// a pipe from us and then kills the group. The system closes that pipe however
// we die. Unlike Linux's parent-death signal, this works on macOS too.
type child struct {
	cmd     *exec.Cmd
	logPath string
	done    chan struct{}
}

func startChild(cmd *exec.Cmd, logPath string) (*child, error) {
	log, err := os.OpenFile(filepath.Clean(logPath), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	group, endGroup, err := newProcessGroup()
	if err != nil {
		return nil, err
	}
	cmd.Stdout, cmd.Stderr = log, log
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	if err := cmd.Start(); err != nil {
		endGroup()
		return nil, err
	}
	c := &child{cmd: cmd, logPath: logPath, done: make(chan struct{})}
	go func() {
		// The outcome is kept in cmd.ProcessState.
		_ = cmd.Wait()
		endGroup()
		close(c.done)
	}()
	return c, nil
}

func newProcessGroup() (id int, end func(), err error) {
	shell := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0") //nolint:noctx // The pipe ends it.
	shell.Env = []string{}
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	pipe, err := shell.StdinPipe()
	if err != nil {
		return 0, nil, err
	}
	if err := shell.Start(); err != nil {
		return 0, nil, err
	}
	return shell.Process.Pid, func() {
		_ = pipe.Close()
		_ = shell.Wait()
	}, nil
}

func (c *child) exited() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// kill returns when the child is gone.
func (c *child) kill() {
	// A signal fails only when the process is gone already.
	_ = c.cmd.Process.Kill()
	<-c.done
}

// failure describes the exit of a child that is done, with the end of its log.
func (c *child) failure() error {
	log, _ := os.ReadFile(c.logPath)
	tail := strings.ToValidUTF8(string(log[max(0, len(log)-logTail):]), "")
	return fmt.Errorf("%s exited (%s); %s ends with:\n%s",
		filepath.Base(c.cmd.Path), c.cmd.ProcessState, c.logPath, strings.TrimSpace(tail))
}
