package local

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
)

// Running returns the URLs of the private PostgreSQL and Valkey that a server is running in a data
// folder. Each is empty if it does not run there, or if the folder's path is too long for a socket.
func Running(ctx context.Context, dataDir string) (postgres, valkey string) {
	dir, err := filepath.Abs(dataDir)
	if err != nil {
		return "", ""
	}
	if home := filepath.Join(dir, PostgresFolder); accepts(ctx, filepath.Join(home, postgresSocket)) {
		postgres = postgresURL(home, postgresName)
	}
	if socket := filepath.Join(dir, "valkey", valkeySocket); accepts(ctx, socket) {
		valkey = (&url.URL{Scheme: "unix", Path: socket}).String()
	}
	return postgres, valkey
}

// WithPostgres calls use with the URL of the private database that a data folder has. If no server
// is running it, this process does for as long as that takes.
func WithPostgres(ctx context.Context, cache Cache, dataDir string, use func(url string) error) error {
	path, err := filepath.Abs(filepath.Join(dataDir, PostgresFolder))
	if err != nil {
		return err
	}
	h := &home{path: path}
	if h.folder, err = os.Open(filepath.Clean(path)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s has no private database: name the server's folder with --data, or give its --postgres-url", dataDir)
	} else if err != nil {
		return fmt.Errorf("%w: run as the server's user", err)
	}
	defer h.release()
	socketDir, err := h.socketDir(postgresSocket)
	if err != nil {
		return err
	}
	if accepts(ctx, filepath.Join(socketDir, postgresSocket)) {
		return use(postgresURL(socketDir, postgresName))
	}
	data, err := OpenDataDir(dataDir)
	if err != nil {
		return err
	}
	defer data.Close()
	return data.WithPostgres(ctx, cache, use)
}

// WithPostgres runs the folder's private database, which may be new, for as long as use takes.
func (d *DataDir) WithPostgres(ctx context.Context, cache Cache, use func(url string) error) error {
	server, err := StartPostgres(ctx, cache, d.Path)
	if err != nil {
		return err
	}
	return errors.Join(use(server.URL), server.Stop())
}
