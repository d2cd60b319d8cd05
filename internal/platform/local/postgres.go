package local

import (
	"context"
	"fmt"
	"net/url"
	"strings"
	"syscall"

	"github.com/jackc/pgx/v5"
)

const (
	// postgresName names both the database and its owner.
	postgresName   = "exuvia"
	postgresPort   = "5432"
	postgresSocket = ".s.PGSQL." + postgresPort
)

// fixedSettings are given at every start and override the configuration files.
var fixedSettings = []string{
	"listen_addresses=",
	"port=" + postgresPort,
	"unix_socket_directories=..",
	"unix_socket_permissions=0700",

	// Statements, parameters, details and even the first line of an ERROR can
	// quote users' text. The client gets each error, so the log can do without.
	"log_min_messages=log",
	"log_min_error_statement=panic",
	"log_error_verbosity=terse",
	"log_statement=none",
	"log_parameter_max_length=0",
}

// StartPostgres runs a private PostgreSQL with pgvector available, on a cluster
// under dir/postgres that it creates at the first start. The server's URL names
// the database "exuvia", which exists on return, and a superuser. The context
// bounds the start, not the life of the server.
func StartPostgres(ctx context.Context, cache Cache, dir string) (*Server, error) {
	s, err := startPostgres(ctx, cache, dir)
	if err != nil {
		return nil, fmt.Errorf("start PostgreSQL: %w", err)
	}
	return s, nil
}

func startPostgres(ctx context.Context, cache Cache, dir string) (*Server, error) {
	// SIGINT asks for the fast shutdown, which leaves nothing to recover.
	s := &Server{name: "PostgreSQL", stopSignal: syscall.SIGINT}
	h, err := claimHome(ctx, dir, PostgresFolder, s.stopSignal)
	if err != nil {
		return nil, err
	}
	c, err := openCluster(ctx, cache, h)
	if err != nil {
		h.release()
		return nil, err
	}
	cmd := c.command("postgres", clusterDir, fixedSettings)
	if err := s.launch(ctx, h, cmd, func() bool { return c.ready(s.process.Pid) }); err != nil {
		return nil, err
	}
	if err := createDatabase(ctx, postgresURL(c.socketDir, "postgres")); err != nil {
		_ = s.Stop()
		return nil, fmt.Errorf("create the database: %w", err)
	}
	s.URL = postgresURL(c.socketDir, postgresName)
	return s, nil
}

// postgresURL spells out the port and the SSL mode, which clients would
// otherwise take from PG variables that are meant for some other server.
func postgresURL(socketDir, database string) string {
	// To libpq a plus sign is not a space.
	host := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(socketDir))
	return fmt.Sprintf("postgres://%s@/%s?host=%s&port=%s&sslmode=disable", postgresName, database, host, postgresPort)
}

func createDatabase(ctx context.Context, adminURL string) error {
	conn, err := pgx.Connect(ctx, adminURL)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var found bool
	err = conn.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", postgresName).Scan(&found)
	if err != nil || found {
		return err
	}
	_, err = conn.Exec(ctx, "CREATE DATABASE "+postgresName)
	return err
}
