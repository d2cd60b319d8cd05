package local

import (
	"context"
	"net/url"
	"path/filepath"
)

// Running returns the URLs of the private PostgreSQL and Valkey that a server is running in a data
// folder. Each is empty if it does not run there, or if the folder's path is too long for a socket.
func Running(ctx context.Context, dataDir string) (postgres, valkey string) {
	dir, err := filepath.Abs(dataDir)
	if err != nil {
		return "", ""
	}
	if home := filepath.Join(dir, "postgres"); accepts(ctx, filepath.Join(home, postgresSocket)) {
		postgres = postgresURL(home, postgresName)
	}
	if socket := filepath.Join(dir, "valkey", valkeySocket); accepts(ctx, socket) {
		valkey = (&url.URL{Scheme: "unix", Path: socket}).String()
	}
	return postgres, valkey
}
