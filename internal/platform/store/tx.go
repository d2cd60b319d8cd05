package store

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
)

// hookTimeout bounds what runs after a transaction has ended.
const hookTimeout = 5 * time.Second

type txKey struct{}

type transaction struct {
	client        *ent.Client
	beforeCommit  []func(context.Context) error
	afterCommit   []func(context.Context)
	afterRollback []func(context.Context)
}

func current(ctx context.Context) *transaction {
	tx, _ := ctx.Value(txKey{}).(*transaction)
	return tx
}

// Tx runs work in a transaction, or as part of the one that ctx carries.
func (db *DB) Tx(ctx context.Context, work func(context.Context) error) error {
	if current(ctx) != nil {
		return work(ctx)
	}
	tx := &transaction{}
	err := db.run(ctx, tx, work)
	hooks := tx.afterCommit
	if err != nil {
		hooks = tx.afterRollback
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), hookTimeout)
	defer cancel()
	for _, hook := range hooks {
		hook(ctx)
	}
	return err
}

// InTx is [DB.Tx] for work that has a result.
func InTx[T any](ctx context.Context, db *DB, work func(context.Context) (T, error)) (T, error) {
	var result T
	err := db.Tx(ctx, func(ctx context.Context) (err error) {
		result, err = work(ctx)
		return err
	})
	if err != nil {
		var zero T
		return zero, err
	}
	return result, nil
}

func (db *DB) run(ctx context.Context, tx *transaction, work func(context.Context) error) error {
	begun, err := db.ent.Tx(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = begun.Rollback() }() // After a commit this does nothing.
	tx.client = begun.Client()
	ctx = context.WithValue(ctx, txKey{}, tx)
	if err := work(ctx); err != nil {
		return err
	}
	for _, hook := range tx.beforeCommit {
		if err := hook(ctx); err != nil {
			return err
		}
	}
	err = begun.Commit()
	if errors.Is(err, sql.ErrTxDone) {
		// database/sql has rolled back because ctx ended, and does not say so.
		return errors.Join(ctx.Err(), err)
	}
	return err
}

// BeforeCommit makes hook one of the last steps of the context's transaction.
func BeforeCommit(ctx context.Context, hook func(context.Context) error) {
	tx := current(ctx)
	tx.beforeCommit = append(tx.beforeCommit, hook)
}

// AfterCommit runs hook once the context's transaction has committed. A crash
// skips it, so it may only hasten what would happen anyway.
func AfterCommit(ctx context.Context, hook func(context.Context)) {
	tx := current(ctx)
	tx.afterCommit = append(tx.afterCommit, hook)
}

// AfterRollback is [AfterCommit] for a transaction that fails.
func AfterRollback(ctx context.Context, hook func(context.Context)) {
	tx := current(ctx)
	tx.afterRollback = append(tx.afterRollback, hook)
}

// Lock takes a named lock, across all replicas, until the context's
// transaction ends. It serves where there is no row to lock.
func (db *DB) Lock(ctx context.Context, name string) error {
	return db.Exec(ctx, `SELECT pg_advisory_xact_lock(hashtextextended($1, 0))`, name)
}

// Exclusively holds a named lock while work runs transactions of its own.
func (db *DB) Exclusively(ctx context.Context, name string, work func() error) error {
	return db.Tx(ctx, func(holding context.Context) error {
		if err := db.Lock(holding, name); err != nil {
			return err
		}
		return db.Unhurried(holding, work)
	})
}
