package main

import (
	"context"
	"errors"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/backup"
)

func (o *operator) backupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the database, the keys and the local chain to one file",
		Long: `Write the database, the keys in the data folder and the local chain to one file, as they were at
one moment. The server may be running. Run this on its machine as its user, with its --data, and with
its --postgres-url if it has one.

The file holds every private diary and is not encrypted, so only you can read it. It replaces an
earlier backup only once it is complete.`,
		Example: "  exuvia admin backup exuvia.backup",
	}
	return o.onInstallation(cmd, backup.Installation.Backup)
}

func (o *operator) restoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Make a new installation from a backup",
		Long: `Make an installation from a backup, for "exuvia serve" to run with the same --data and
--postgres-url. It never overwrites: the folder, and the outside database if one is given, must be
empty. Run this as the user who will run the server.`,
		Example: "  exuvia admin restore exuvia.backup --data /srv/exuvia\n  exuvia admin restore exuvia.backup --dry-run",
	}
	dryRun := cmd.Flags().Bool("dry-run", false, "only check that the file is whole")
	return o.onInstallation(cmd, func(in backup.Installation, ctx context.Context, file string) (*backup.Manifest, error) {
		if *dryRun {
			return backup.Check(file)
		}
		return in.Restore(ctx, file)
	})
}

// onInstallation completes a command that works on a server's folder and database, and not through its API.
func (o *operator) onInstallation(cmd *cobra.Command, do func(backup.Installation, context.Context, string) (*backup.Manifest, error)) *cobra.Command {
	s := &serveSettings{Config: app.Defaults()}
	s.bindSome(cmd.Flags(), "postgres-url", "cache")
	bin := cmd.Flags().String("pg-bin", "", "a `folder` with pg_dump and pg_restore, for a database that needs TLS or another version")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == "-" {
			return badInput("a backup is a file, and can't be piped")
		}
		if s.PostgresURL == "" && o.url != "" && !isLoopback(o.url) {
			return badInput("this command works on the data folder, not on --url; run it on the server's machine without --url")
		}
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		progress := o.newProgress()
		in := backup.Installation{DataDir: o.data, PostgresURL: s.PostgresURL, Cache: o.reporting(s.Cache), Bin: *bin}
		in.Progress = func(bytes int64) { progress.update("%d MB of the database copied", bytes/1e6) }
		manifest, err := do(in, ctx, args[0])
		if progress.clear(); err != nil && ctx.Err() != nil {
			return errors.New("interrupted; nothing was changed")
		}
		if err != nil {
			return err
		}
		return o.showManifest(manifest)
	}
	return cmd
}

func (c *cli) showManifest(m *backup.Manifest) error {
	return c.show(m, func() {
		c.fields("Taken at", when(m.CreatedAt), "Database version", strconv.FormatInt(m.Migration, 10),
			"Local chain's blocks", strconv.FormatUint(m.ChainHeight, 10), "Holds", strings.Join(slices.Sorted(maps.Keys(m.Files)), ", "))
	})
}
