package stacktest

import (
	"context"
	"fmt"
	"net/url"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
)

// templateName is the database beside which Ory's templates are made.
const templateName = "ory_template"

var servers = []string{"keto", "hydra", "kratos"}

var templates struct {
	once sync.Once
	err  error
}

// cloneTemplates gives a test copies of databases that are migrated only once.
func cloneTemplates(t testing.TB, cfg stack.Config) {
	t.Helper()
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, cfg.PostgresURL)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(ctx) })
	templates.once.Do(func() { templates.err = makeTemplates(ctx, conn, cfg) })
	if templates.err != nil {
		t.Fatal(templates.err)
	}
	for _, server := range servers {
		name := conn.Config().Database + "_" + server
		if err := clone(ctx, conn, templateName+"_"+server, name); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() {
			if _, err := conn.Exec(ctx, "DROP DATABASE "+name+" WITH (FORCE)"); err != nil {
				t.Error(err)
			}
		})
	}
}

func makeTemplates(ctx context.Context, conn *pgx.Conn, cfg stack.Config) error {
	if _, err := conn.Exec(ctx, "CREATE DATABASE "+templateName); err != nil {
		return err
	}
	u, err := url.Parse(cfg.PostgresURL)
	if err != nil {
		return err
	}
	u.Path = "/" + templateName
	cfg.PostgresURL = u.String()
	s, err := stack.Start(ctx, cfg)
	if err != nil {
		return err
	}
	return s.Stop()
}

// clone also copies the comment, which tells a stack that it need not migrate.
func clone(ctx context.Context, conn *pgx.Conn, template, name string) error {
	var comment string
	err := conn.QueryRow(ctx, `SELECT format('COMMENT ON DATABASE %I IS %L', $2::text, shobj_description(oid, 'pg_database'))
		FROM pg_database WHERE datname = $1`, template, name).Scan(&comment)
	if err != nil {
		return err
	}
	if _, err := conn.Exec(ctx, fmt.Sprintf("CREATE DATABASE %s TEMPLATE %s", name, template)); err != nil {
		return err
	}
	_, err = conn.Exec(ctx, comment)
	return err
}
