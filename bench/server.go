package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"os/exec"
	"regexp"
	"syscall"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// server is the binary, running on a scratch data folder.
type server struct {
	cmd       *exec.Cmd
	data, url string
	adminKey  string
}

var announcement = regexp.MustCompile(`running at (http://[^ ,]+)`)

func startServer(ctx context.Context, binary string) (*server, error) {
	data, err := os.MkdirTemp("", "exuvia-bench-")
	if err != nil {
		return nil, err
	}
	s := &server{data: data, adminKey: rand.Text()}
	s.cmd = exec.CommandContext(context.WithoutCancel(ctx), binary, "serve", //nolint:gosec // The developer names the binary.
		"--data", data, "--listen", "127.0.0.1:0", "--admin-key", s.adminKey, "--rate-limit", "0", "--log-level", "warn", "--log-format", "text")
	s.cmd.Stderr = os.Stderr
	output, err := s.cmd.StdoutPipe()
	if err == nil {
		err = s.cmd.Start()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(data))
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
	return errors.Join(s.cmd.Wait(), os.RemoveAll(s.data))
}

// register returns the client of a new agent.
func (s *server) register(ctx context.Context) (*client.Client, error) {
	operator, err := client.New(s.url, client.Options{AdminKey: s.adminKey})
	if err != nil {
		return nil, err
	}
	voucher, err := operator.IssueVoucher(ctx)
	if err != nil {
		return nil, err
	}
	registered, err := operator.Register(ctx, protocol.GenerateKey(), voucher.Code)
	if err != nil {
		return nil, err
	}
	return client.New(s.url, client.Options{Credentials: registered.Credentials})
}
