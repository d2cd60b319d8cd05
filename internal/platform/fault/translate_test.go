package fault_test

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

func TestALostDatabaseIsAnOutageAndNoFailure(t *testing.T) {
	for cause, want := range map[error]fault.Code{
		pgconn.ErrConnClosed:           fault.CodeUnavailable,
		io.ErrUnexpectedEOF:            fault.CodeUnavailable,
		&pgconn.PgError{Code: "57P01"}: fault.CodeUnavailable, // It shuts down.
		&pgconn.PgError{Code: "25P03"}: fault.CodeUnavailable, // The transaction idled too long.
		&pgconn.PgError{Code: "25P02"}: fault.CodeInternal,    // The transaction had failed already.
		errors.New("anything else"):    fault.CodeInternal,
	} {
		if got := fault.From(fmt.Errorf("starting a transaction: %w", cause)).Code; got != want {
			t.Errorf("%v gives %s, want %s", cause, got, want)
		}
	}
}
