// Package stack runs Ory Keto, Hydra and Kratos as child processes, under the
// configuration in deploy/ory. It is how Exuvia is tested on Ory, and how it can
// be tried there without Docker. tools/ory/build.sh builds the three programs.
//
// The servers listen on loopback, where every user of the machine can reach
// their admin APIs, so a stack is no way to deploy on a shared machine.
package stack

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/deploy"
)

// Config says where a stack keeps its things and how it reaches Exuvia.
type Config struct {
	// Bin holds the programs keto, hydra and kratos.
	Bin string
	// Dir receives the configuration, and a log of each server's latest run.
	Dir string
	// PostgresURL names a database, say "exuvia". Ory's own are made beside it,
	// as exuvia_keto, exuvia_hydra and exuvia_kratos.
	PostgresURL string
	// Secret must be the same at every start: Hydra's and Kratos's derive from it.
	Secret string
	// HookURL is Hydra's token hook, and HookKey what Hydra sends it as X-Hook-Key.
	HookURL, HookKey string
	// OpaqueTokens has Hydra issue opaque access tokens instead of JWTs.
	OpaqueTokens bool
	// Ports fixes ports. Each one left at zero is chosen among the free ones.
	Ports Ports
}

// A Stack is a running Keto, Hydra and Kratos.
type Stack struct {
	KetoReadURL, KetoWriteURL       string
	HydraPublicURL, HydraAdminURL   string
	KratosPublicURL, KratosAdminURL string

	Keto, Hydra, Kratos *Process

	reserved reservations
}

// Start creates and migrates the databases if need be, and returns when all three
// servers are ready. The context bounds the start, not the life of the stack.
func Start(ctx context.Context, cfg Config) (*Stack, error) {
	s := new(Stack)
	if err := s.start(ctx, cfg); err != nil {
		_ = s.Stop()
		return nil, fmt.Errorf("start the Ory servers: %w", err)
	}
	return s, nil
}

func (s *Stack) start(ctx context.Context, cfg Config) (err error) {
	if err := cfg.prepare(); err != nil {
		return err
	}
	if err := s.reserved.fill(ctx, &cfg.Ports); err != nil {
		return err
	}
	postgres, err := parsePostgresURL(cfg.PostgresURL)
	if err != nil {
		return err
	}
	s.KetoReadURL, s.KetoWriteURL = loopbackURL(cfg.Ports.KetoRead), loopbackURL(cfg.Ports.KetoWrite)
	s.HydraPublicURL, s.HydraAdminURL = loopbackURL(cfg.Ports.HydraPublic), loopbackURL(cfg.Ports.HydraAdmin)
	s.KratosPublicURL, s.KratosAdminURL = loopbackURL(cfg.Ports.KratosPublic), loopbackURL(cfg.Ports.KratosAdmin)
	s.Keto, s.Hydra, s.Kratos = newKeto(cfg, postgres), newHydra(cfg, postgres), newKratos(cfg, postgres)

	group, groupCtx := errgroup.WithContext(ctx)
	for _, p := range []*Process{s.Keto, s.Hydra, s.Kratos} {
		group.Go(func() error {
			if err := postgres.migrate(groupCtx, p); err != nil {
				return fmt.Errorf("migrate the database of %s: %w", p.name, err)
			}
			return p.Start(groupCtx)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ensureSigningKeys(ctx, s.HydraAdminURL)
}

// Stop ends the servers, and reports any that had exited unasked. It may be
// called more than once.
func (s *Stack) Stop() error {
	defer s.reserved.release()
	if s.Keto == nil {
		return nil
	}
	return errors.Join(s.Keto.Stop(), s.Hydra.Stop(), s.Kratos.Stop())
}

// prepare checks the settings, makes their paths absolute and fills Dir.
func (cfg *Config) prepare() (err error) {
	if cfg.Dir == "" || cfg.Secret == "" || cfg.HookURL == "" || cfg.HookKey == "" {
		return errors.New("a folder, a secret, and the token hook's URL and key are required")
	}
	if cfg.Bin, err = filepath.Abs(cfg.Bin); err != nil {
		return err
	}
	for _, name := range []string{"keto", "hydra", "kratos"} {
		if _, err := os.Stat(filepath.Join(cfg.Bin, name)); err != nil {
			return fmt.Errorf("%w: build the servers with `tools/ory/build.sh %s`", err, cfg.Bin)
		}
	}
	if cfg.Dir, err = filepath.Abs(cfg.Dir); err != nil {
		return err
	}
	return writeConfiguration(cfg.Dir)
}

func writeConfiguration(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	files, err := deploy.Files.ReadDir("ory")
	if err != nil {
		return err
	}
	for _, file := range files {
		text, err := deploy.Files.ReadFile("ory/" + file.Name())
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, file.Name()), text, 0o600); err != nil {
			return err
		}
	}
	return nil
}
