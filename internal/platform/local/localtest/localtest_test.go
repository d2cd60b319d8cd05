package localtest_test

import (
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/redis/go-redis/v9"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

func TestMain(m *testing.M) { localtest.Main(m) }

func TestEachTestHasItsOwnServers(t *testing.T) {
	for _, name := range []string{"first", "second", "third"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx := t.Context()
			conn, err := pgx.Connect(ctx, localtest.Postgres(t))
			if err != nil {
				t.Fatal(err)
			}
			defer conn.Close(ctx)
			if _, err := conn.Exec(ctx, "CREATE EXTENSION vector; CREATE TABLE taken (v vector(3))"); err != nil {
				t.Errorf("the database is not fresh: %v", err)
			}

			options, err := redis.ParseURL(localtest.Valkey(t))
			if err != nil {
				t.Fatal(err)
			}
			client := redis.NewClient(options)
			defer client.Close()
			if n, err := client.Incr(ctx, "visits").Result(); n != 1 || err != nil {
				t.Errorf("visits = %d, %v; want 1", n, err)
			}
		})
	}
}
