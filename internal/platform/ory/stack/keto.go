package stack

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

// StartKeto is [Start] for Keto alone, with more classes in its model. It takes a fraction of the
// time, and needs no secret and no hook.
func StartKeto(ctx context.Context, cfg Config, classes string) (_ *Stack, err error) {
	postgres, err := parsePostgresURL(cfg.PostgresURL)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(writeConfiguration(cfg.Dir), extendModel(cfg.Dir, classes)); err != nil {
		return nil, err
	}
	s := &Stack{Keto: new(Process), Hydra: new(Process), Kratos: new(Process)}
	defer func() {
		if err != nil {
			_ = s.Stop()
		}
	}()
	if err := s.reserved.fill(ctx, &cfg.Ports); err != nil {
		return nil, err
	}
	s.Keto, s.KetoReadURL, s.KetoWriteURL = newKeto(cfg, postgres), loopbackURL(cfg.Ports.KetoRead), loopbackURL(cfg.Ports.KetoWrite)
	if err := postgres.migrate(ctx, s.Keto); err != nil {
		return nil, err
	}
	return s, s.Keto.Start(ctx)
}

func extendModel(dir, classes string) error {
	model, err := os.OpenFile(filepath.Join(dir, "namespaces.ts"), os.O_APPEND|os.O_WRONLY, 0) //nolint:gosec // The folder is the stack's own.
	if err != nil {
		return err
	}
	_, err = model.WriteString(classes)
	return errors.Join(err, model.Close())
}
