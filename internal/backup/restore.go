package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pressly/goose/v3"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/migrations"
)

// Check reads a backup to its end, and returns its manifest if this release could restore it.
func Check(file string) (*Manifest, error) {
	from, err := openChecked(file)
	if err != nil {
		return nil, err
	}
	return &from.manifest, from.Close()
}

// Restore makes the installation from a backup. Its folder and its database
// must be empty, and a failure leaves them so.
func (in Installation) Restore(ctx context.Context, file string) (*Manifest, error) {
	from, err := openChecked(file)
	if err != nil {
		return nil, err
	}
	defer from.Close()
	data, err := local.OpenDataDir(in.DataDir)
	if err != nil {
		return nil, err
	}
	defer data.Close()
	if err := fillFolder(data.Path, func() error { return in.unpack(ctx, from, data) }); err != nil {
		return nil, err
	}
	return &from.manifest, nil
}

func openChecked(file string) (*archive, error) {
	from, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	if known := lastMigration(); from.manifest.Migration > known {
		err = fmt.Errorf("%s has a database at version %d, and this release knows %d at most; use a newer release", file, from.manifest.Migration, known)
	} else if err = from.verify(); err != nil {
		err = fmt.Errorf("%s is damaged: %w", file, err)
	}
	if err != nil {
		return nil, errors.Join(err, from.Close())
	}
	return from, nil
}

func lastMigration() int64 {
	// The files are part of this program, and no server would start if they had bad names.
	names, _ := fs.Glob(migrations.Files, "*.sql")
	last, _ := goose.NumericComponent(names[len(names)-1])
	return last
}

// unpack leaves the database for last, since an outside one can't be emptied again.
func (in Installation) unpack(ctx context.Context, from *archive, data *local.DataDir) error {
	for _, name := range folderMembers {
		if !from.has(name) {
			continue
		}
		if err := extract(from, name, in.path(name)); err != nil {
			return err
		}
	}
	if from.has(chainKeyMember) {
		if err := devnet.Rebuild(in.path(local.ChainFolder)); err != nil {
			return fmt.Errorf("rebuild the local chain: %w", err)
		}
	}
	restore := func(url string) error { return in.restoreDatabase(ctx, url, from) }
	if in.PostgresURL != "" {
		return restore(in.PostgresURL)
	}
	return data.WithPostgres(ctx, in.Cache, restore)
}

func extract(from *archive, name, path string) error {
	member, err := from.Open(name)
	if err != nil {
		return err
	}
	defer member.Close()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, member)
		return err
	})
}
