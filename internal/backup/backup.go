// Package backup writes an installation into one file, and makes a new
// installation from such a file. docs/formats.md describes the file.
//
// The database is dumped from one snapshot. The same snapshot names the last
// block that it has an anchor in, and the local chain is copied up to there. So
// the two agree, and the server has to pause for neither.
//
// Redis and Ory's databases are left out, because a server rebuilds them.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// An Installation is where a server keeps its state.
type Installation struct {
	DataDir string
	// PostgresURL is empty if the database is the private one in DataDir.
	PostgresURL string
	// Cache has PostgreSQL's programs, unless Bin names a folder with pg_dump and pg_restore.
	Cache local.Cache
	Bin   string
	// Progress is told how many bytes of the database's dump have passed. It may be nil.
	Progress func(bytes int64)
}

// Backup writes the installation, whose server may be running, to a file that
// only this user can read. An earlier backup there stays until the new one is whole.
func (in Installation) Backup(ctx context.Context, file string) (manifest *Manifest, err error) {
	if err := errors.Join(CheckFinished(in.DataDir), checkReplaceable(file)); err != nil {
		return nil, err
	}
	write := func(url string) error {
		return atomicfile.Write(file, func(w io.Writer) (err error) {
			manifest, err = in.write(ctx, url, w)
			return err
		})
	}
	if in.PostgresURL != "" {
		err = write(in.PostgresURL)
	} else {
		err = local.WithPostgres(ctx, in.Cache, in.DataDir, write)
	}
	if err != nil {
		return nil, fmt.Errorf("back up to %s: %w", file, err)
	}
	return manifest, nil
}

// checkReplaceable keeps a mistyped name from costing a file of another kind.
func checkReplaceable(file string) error {
	info, err := os.Lstat(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is a folder, a link or a device; name a file", file)
	case info.Size() == 0:
		return nil
	}
	earlier, err := openArchive(file)
	if err != nil {
		return fmt.Errorf("%w; so it is not replaced: choose another name, or delete it", err)
	}
	return earlier.Close()
}

func (in Installation) write(ctx context.Context, url string, w io.Writer) (*Manifest, error) {
	conn, err := in.connect(ctx, url)
	if err != nil {
		return nil, err
	}
	defer conn.Close(ctx)
	// The snapshot lasts as long as this transaction, which ends with the connection.
	tx, err := conn.BeginTx(ctx, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly})
	if err != nil {
		return nil, err
	}
	s, err := takeSnapshot(ctx, tx)
	if err != nil {
		return nil, err
	}
	archive := newArchiveWriter(w, Manifest{CreatedAt: s.time.UTC(), Migration: s.migration, ChainHeight: s.chainHeight})
	if err := in.addKeys(archive); err != nil {
		return nil, err
	}
	if s.chainSender != "" {
		add := func(name string, content io.Reader) error {
			return archive.add(path.Join(local.ChainFolder, name), content)
		}
		if err := devnet.Copy(in.path(local.ChainFolder), s.chainSender, s.chainHeight, add); err != nil {
			return nil, err
		}
	}
	if err := in.dump(ctx, url, s.id, archive); err != nil {
		return nil, err
	}
	return archive.finish()
}

func (in Installation) addKeys(archive *archiveWriter) error {
	for _, name := range []string{local.AdminKeyFile, local.OryKeyFile} {
		key, err := os.Open(in.path(name))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return fmt.Errorf("%w: run as the server's user", err)
		}
		if err := errors.Join(archive.add(name, key), key.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (in Installation) path(name string) string { return filepath.Join(in.DataDir, name) }
