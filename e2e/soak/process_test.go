package soak

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// A process is a replica or the chain's gateway: a program that serves HTTP.
type process struct {
	address, readyPath string
	command, env       []string
	log                *os.File

	cmd    *exec.Cmd
	exited chan struct{}
}

// newProcess returns a process that has a port and a log, and ends with the test.
func newProcess(t *testing.T, name, readyPath string) *process {
	t.Helper()
	p := &process{
		address: reservePort(t), readyPath: readyPath,
		log: must(os.Create(filepath.Join(t.ArtifactDir(), name+".log")))(t), //nolint:gosec // The folder is the test's own.
		env: slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "EXUVIA_") }),
	}
	p.env = append(p.env, "GORACE=halt_on_error=1")
	t.Cleanup(func() {
		if err := errors.Join(p.kill(context.Background()), p.log.Close()); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	})
	return p
}

// reservePort returns an address that stays ours while nothing listens there. The
// system gives nobody a port that has a connection, but lets a server ask for it.
func reservePort(t *testing.T) string {
	t.Helper()
	listener := must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))(t)
	defer listener.Close()
	near := must(new(net.Dialer).DialContext(t.Context(), "tcp", listener.Addr().String()))(t)
	far := must(listener.Accept())(t)
	t.Cleanup(func() { check(t, errors.Join(near.Close(), far.Close())) })
	return listener.Addr().String()
}

func (p *process) start(context.Context) error {
	cmd := exec.Command(p.command[0], p.command[1:]...) //nolint:gosec,noctx // The developer names the program, and kill ends it.
	// Behind pipes, it does not long outlive a test that dies without cleaning up.
	cmd.Env, cmd.Stderr = p.env, io.MultiWriter(p.log)
	if _, err := cmd.StdinPipe(); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	exited := make(chan struct{})
	p.cmd, p.exited = cmd, exited
	go func() {
		_ = cmd.Wait() // The outcome is kept in cmd.ProcessState.
		close(exited)
	}()
	return nil
}

// kill fails if the process had ended by itself, as after a panic or a data race.
func (p *process) kill(context.Context) error {
	cmd := p.cmd
	if p.cmd = nil; cmd == nil {
		return nil
	}
	_ = cmd.Process.Kill()
	<-p.exited
	if cmd.ProcessState.Exited() {
		log, _ := os.ReadFile(p.log.Name())
		return fmt.Errorf("it had ended unasked (%s); its log ends with:\n%s", cmd.ProcessState, log[max(0, len(log)-8<<10):])
	}
	return nil
}

func (p *process) stall(context.Context) error { return p.cmd.Process.Signal(syscall.SIGSTOP) }
func (p *process) resume() error               { return p.cmd.Process.Signal(syscall.SIGCONT) }

func (p *process) probe(ctx context.Context) error { return get(ctx, "http://"+p.address+p.readyPath) }

// direct goes through no proxy, and keeps no connection to a part that may be killed.
var direct = &http.Transport{DisableKeepAlives: true}

func get(ctx context.Context, url string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	response, err := direct.RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		body, _ := io.ReadAll(response.Body)
		return fmt.Errorf("%s answers %s: %s", url, response.Status, body)
	}
	return nil
}
