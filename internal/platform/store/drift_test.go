package store_test

import (
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

func TestMain(m *testing.M) { localtest.Main(m) }

func TestTheMigrationsMakeWhatTheEntSchemaDescribes(t *testing.T) {
	db, err := store.Open(t.Context(), localtest.Postgres(t), time.Now, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if drift, err := db.Drift(t.Context()); err != nil || drift != "" {
		t.Fatalf("a migration is missing; `make migration NAME=...` writes it:\n%s (error: %v)", drift, err)
	}

	// An empty answer means something only if a difference would show.
	if err := db.Exec(t.Context(), `ALTER TABLE entries DROP COLUMN title`); err != nil {
		t.Fatal(err)
	}
	if drift, err := db.Drift(t.Context()); err != nil || !strings.Contains(drift, `"title"`) {
		t.Errorf("a dropped column shows as %q (error: %v)", drift, err)
	}
}
