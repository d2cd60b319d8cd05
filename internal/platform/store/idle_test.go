package store_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

func open(t *testing.T, url string) *store.DB {
	t.Helper()
	db, err := store.Open(t.Context(), url, time.Now, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func TestAFrozenReplicaLosesItsLocks(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	url := localtest.Postgres(t)
	frozen, other := open(t, url+"&idle_in_transaction_session_timeout=1000"), open(t, url)

	var limit string
	err := other.Each(ctx, `SHOW idle_in_transaction_session_timeout`, nil, []any{&limit}, func() {})
	if err != nil || limit != "20s" {
		t.Errorf("the default limit is %q (error: %v)", limit, err)
	}

	err = frozen.Exclusively(ctx, "long work", func() error { return other.Exec(ctx, `SELECT pg_sleep(1.5)`) })
	if err != nil {
		t.Errorf("long work under a lock was cut short: %v", err)
	}

	err = frozen.Tx(ctx, func(holding context.Context) error {
		if err := errors.Join(frozen.Unhurried(holding, func() error { return nil }), frozen.Lock(holding, "events")); err != nil {
			t.Error(err)
		}
		if err := other.Lock(ctx, "events"); err != nil {
			t.Errorf("the other replica never got the lock: %v", err)
		}
		return nil
	})
	if err == nil || fault.From(err).Code != fault.CodeUnavailable {
		t.Errorf("on waking, its commit gave %v, want an outage", err)
	}
}

func TestATransactionThatOutlastsItsContextSaysSo(t *testing.T) {
	db := open(t, localtest.Postgres(t))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := db.Tx(ctx, func(holding context.Context) error {
		err := db.Lock(holding, "events")
		cancel()
		// The lock is free once the rollback has happened.
		return errors.Join(err, db.Lock(t.Context(), "events"))
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
