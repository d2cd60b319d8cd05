package stack

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

const (
	startTimeout = time.Minute
	pollInterval = 20 * time.Millisecond
)

// A Process is one of the three servers. It can be stopped and started again, on
// the same ports, to stage an outage.
type Process struct {
	name, program, dir     string
	serveArgs, migrateArgs []string
	beforeMigrating        string // SQL
	env                    []string
	ports                  []int

	mu      sync.Mutex
	running *child
}

// Start runs the server, unless it is running, and returns when it is ready. The
// context bounds the start, not the life of the server.
func (p *Process) Start(ctx context.Context) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.running != nil && !p.running.exited() {
		return nil
	}
	c, err := p.spawn(p.serveArgs)
	if err != nil {
		return err
	}
	if err := p.awaitReady(ctx, c); err != nil {
		c.kill()
		return err
	}
	p.running = c
	return nil
}

// Stop ends the server at once, which loses nothing, since its state is all in
// PostgreSQL. It returns an error if the server had already exited unasked.
func (p *Process) Stop() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	c := p.running
	p.running = nil
	switch {
	case c == nil:
		return nil
	case c.exited():
		return c.failure()
	}
	c.kill()
	return nil
}

// Signal sends the server a signal, such as SIGSTOP to stage a hang.
func (p *Process) Signal(signal os.Signal) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.running == nil {
		return os.ErrProcessDone
	}
	return p.running.cmd.Process.Signal(signal)
}

func (p *Process) spawn(args []string) (*child, error) {
	cmd := exec.Command(p.program, args...) //nolint:gosec,noctx // The operator names the program, and child ends it.
	cmd.Args = append(cmd.Args, "--config", filepath.Join(p.dir, p.name+".yml"))
	cmd.Dir, cmd.Env = p.dir, p.env
	return startChild(cmd, filepath.Join(p.dir, p.name+".log"))
}

func (p *Process) runMigrations(ctx context.Context) error {
	c, err := p.spawn(p.migrateArgs)
	if err != nil {
		return err
	}
	defer c.kill()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-c.done:
	}
	if !c.cmd.ProcessState.Success() {
		return c.failure()
	}
	return nil
}

func (p *Process) awaitReady(ctx context.Context, c *child) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	web := rest.NewClient(startTimeout)
	defer web.CloseIdleConnections()
	for tick := time.Tick(pollInterval); !p.ready(ctx, web); {
		select {
		case <-tick:
		case <-c.done:
			return c.failure()
		case <-ctx.Done():
			return fmt.Errorf("%s did not become ready (%w); see %s", p.name, ctx.Err(), c.logPath)
		}
	}
	return nil
}

func (p *Process) ready(ctx context.Context, web *http.Client) bool {
	for _, port := range p.ports {
		// Kratos's admin API redirects this path, which is answer enough: Kratos
		// has one readiness, and its public API reports it.
		_, err := rest.Get(ctx, web, loopbackURL(port)+"/health/ready")
		if err != nil && !rest.HasStatus(err, http.StatusTemporaryRedirect) {
			return false
		}
	}
	return true
}
