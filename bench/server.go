package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"syscall"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// server is the binary, running on a data folder of its own.
type server struct {
	cmd       *exec.Cmd
	data, url string
	adminKey  string
}

var announcement = regexp.MustCompile(`running at (http://[^ ,]+)`)

// serve calls use while a server runs on the data folder of that name, with its defaults but for the rate limit and flags.
func (r *run) serve(ctx context.Context, name string, use func(*server) error, flags ...string) error {
	s, err := startServer(ctx, r.binary, filepath.Join(r.folder, name), flags)
	if err != nil {
		return err
	}
	return errors.Join(use(s), s.stop())
}

func startServer(ctx context.Context, binary, data string, flags []string) (*server, error) {
	s := &server{data: data, adminKey: rand.Text()}
	args := []string{"serve", "--data", data, "--listen", "127.0.0.1:0", "--admin-key", s.adminKey, "--rate-limit", "0", "--max-sockets", "0", "--log-level", "warn", "--log-format", "text"}
	s.cmd = exec.CommandContext(context.WithoutCancel(ctx), binary, append(args, flags...)...) //nolint:gosec // The developer names the binary.
	s.cmd.Stderr = os.Stderr
	output, err := s.cmd.StdoutPipe()
	if err == nil {
		err = s.cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	if s.url = awaitURL(output); s.url == "" {
		return nil, errors.Join(errors.New("the server did not start"), s.stop())
	}
	api, err := client.New(s.url, client.Options{})
	if err == nil {
		err = api.Ready(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, s.stop())
	}
	return s, nil
}

func awaitURL(output io.Reader) string {
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if match := announcement.FindStringSubmatch(lines.Text()); match != nil {
			return match[1]
		}
	}
	return ""
}

func (s *server) stop() error {
	_ = s.cmd.Process.Signal(syscall.SIGTERM) // It may have ended already.
	return s.cmd.Wait()
}

// register returns the client of a new agent, and its credentials.
func (s *server) register(ctx context.Context) (agent *client.Client, credentials client.Credentials, err error) {
	operator, err := client.New(s.url, client.Options{AdminKey: s.adminKey})
	if err != nil {
		return nil, credentials, err
	}
	voucher, err := operator.IssueVoucher(ctx)
	if err != nil {
		return nil, credentials, err
	}
	registered, err := operator.Register(ctx, protocol.GenerateKey(), voucher.Code)
	if err != nil {
		return nil, credentials, err
	}
	agent, err = client.New(s.url, client.Options{Credentials: registered.Credentials})
	return agent, registered.Credentials, err
}
