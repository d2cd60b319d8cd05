package app

import (
	"cmp"
	"context"
	"encoding/hex"
	"path/filepath"

	"github.com/exuvia-dev/exuvia/internal/backup"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
)

// startPrivateServers provides whatever the settings do not name, and writes it
// into them.
func (a *App) startPrivateServers(ctx context.Context) (err error) {
	c := &a.Config
	if err := backup.CheckFinished(c.DataDir); err != nil {
		return err
	}
	if c.AdminKey == "" && c.Role != RoleWorker {
		if c.AdminKey, err = local.Secret(c.DataDir, local.AdminKeyFile); err != nil {
			return err
		}
	}
	// A replica that keeps nothing else there does not need the folder to itself.
	if c.PostgresURL != "" && c.RedisURL != "" && c.Ory.Bin == "" {
		return nil
	}
	data, err := local.OpenDataDir(c.DataDir)
	if err != nil {
		return err
	}
	a.onClose(data.Close)
	if c.PostgresURL == "" {
		if c.PostgresURL, err = a.adopt(local.StartPostgres(ctx, c.Cache, data.Path)); err != nil {
			return err
		}
	}
	if c.RedisURL == "" {
		if c.RedisURL, err = a.adopt(local.StartValkey(ctx, c.Cache, data.Path)); err != nil {
			return err
		}
	}
	if c.Ory.Bin != "" {
		return a.startOry(ctx, data.Path)
	}
	return nil
}

// adopt ties a private server's life to the app's.
func (a *App) adopt(server *local.Server, err error) (url string, _ error) {
	if err != nil {
		return "", err
	}
	a.onClose(server.Stop)
	a.background(func(ctx context.Context) {
		select {
		case <-server.Done():
			a.fail(server.Err())
		case <-ctx.Done():
		}
	})
	return server.URL, nil
}

func (a *App) startOry(ctx context.Context, dataDir string) error {
	root, err := local.Secret(dataDir, local.OryKeyFile)
	if err != nil {
		return err
	}
	ory := &a.Config.Ory
	ory.HydraHookKey = cmp.Or(ory.HydraHookKey, hex.EncodeToString(secret.Hash("hook:"+root)))
	servers, err := stack.Start(ctx, stack.Config{
		Bin: ory.Bin, Dir: filepath.Join(dataDir, "ory"), PostgresURL: a.Config.PostgresURL, Secret: root,
		HookURL: a.URL + "/hooks/hydra/token", HookKey: ory.HydraHookKey,
	})
	if err != nil {
		return err
	}
	a.onClose(servers.Stop)
	ory.KetoReadURL, ory.KetoWriteURL = servers.KetoReadURL, servers.KetoWriteURL
	ory.HydraPublicURL, ory.HydraAdminURL = servers.HydraPublicURL, servers.HydraAdminURL
	ory.KratosAdminURL = servers.KratosAdminURL
	a.Config.Logger.InfoContext(ctx, "Ory is running",
		"keto_read_url", servers.KetoReadURL, "keto_write_url", servers.KetoWriteURL,
		"hydra_public_url", servers.HydraPublicURL, "hydra_admin_url", servers.HydraAdminURL,
		"kratos_public_url", servers.KratosPublicURL, "kratos_admin_url", servers.KratosAdminURL)
	return nil
}
