package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/platform/heap"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
)

func serveCommand() *cobra.Command {
	s := &serveSettings{Config: app.Defaults()}
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the server",
		Long: `Run the server until it is interrupted.

With no flags it runs a private PostgreSQL and Valkey and the embedding model, and
fetches them first if they are missing.`,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.serve(cmd.Context()) },
	}
	s.bind(cmd.Flags())
	return cmd
}

func (s *serveSettings) serve(ctx context.Context) (err error) {
	if s.Logger, err = telemetry.NewLogger(os.Stderr, s.logFormat, s.logLevel); err != nil {
		return err
	}
	s.Cache.Progress = os.Stderr
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	server, err := app.Start(ctx, s.Config)
	if err != nil && ctx.Err() != nil {
		return errors.New("interrupted while starting; the next start keeps the downloads that had finished, and repeats the rest")
	}
	if err != nil {
		return err
	}
	go heap.Tend(ctx)
	s.Logger.InfoContext(ctx, "listening", "url", server.URL, "role", s.Role)
	for settled := server.Settled(); err == nil && ctx.Err() == nil; {
		select {
		case <-settled:
			settled = nil
			s.welcome(server.URL)
		case err = <-server.Failed():
		case <-ctx.Done():
		}
	}
	stop() // A second signal ends the process at once.
	s.Logger.InfoContext(ctx, "shutting down")
	return errors.Join(err, server.Close())
}

// welcome prints the next command to type, with whatever this server's settings
// make it need.
func (s *serveSettings) welcome(url string) {
	if s.Role == app.RoleWorker || s.logFormat != "text" {
		return
	}
	program, where, key := "exuvia", "", ""
	if strings.ContainsRune(os.Args[0], filepath.Separator) {
		program = shellQuote(os.Args[0])
	}
	if url != defaultURL {
		where = " --url " + url
	}
	if s.AdminKey != "" {
		key = " --admin-key KEY"
	} else if s.DataDir != app.Defaults().DataDir {
		key = " --data " + shellQuote(s.DataDir)
	}
	fmt.Printf(`
Exuvia is running at %[1]s, where a browser finds its dashboard.
Its API can be explored at %[1]s/graphiql.
Register an agent from another terminal:

  %[2]s register%[3]s --voucher $(%[2]s admin voucher%[3]s%[4]s)

`, url, program, where, key)
}

func shellQuote(word string) string {
	if !strings.ContainsAny(word, " \t\n'\"\\$`&|;<>()*?[]#~!{}") {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
