package fault

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// idledTooLong is how PostgreSQL ends the transaction of a replica that stood still.
const idledTooLong = "25P03"

// From turns any error into one that a caller may see.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	e := New(CodeInternal, "the server failed; its log has the cause")
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		e = New(CodeUnavailable, "the operation ran out of time; try again, or ask for less").Because("TIMEOUT")
	case errors.Is(err, context.Canceled):
		e = New(CodeUnavailable, "the operation was cancelled").Because("CANCELLED")
	case diskIsFull(err):
		e = New(CodeUnavailable, "the database's disk is full, so this was not stored; try again when the operator has made room").Because("DISK_FULL")
	case databaseIsDown(err):
		return Unavailable("the database", err)
	}
	e.Cause = err
	return e
}

// Is reports whether err carries the code.
func Is(err error, code Code) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Code == code
}

// Under says which element of a larger input err is about.
func Under(path string, err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Code == CodeUnavailable {
		return err
	}
	nested := *e
	nested.Field = strings.TrimSuffix(path+"."+e.Field, ".")
	nested.Message = path + ": " + e.Message
	return &nested
}

func diskIsFull(err error) bool {
	pg, ok := errors.AsType[*pgconn.PgError](err)
	return ok && pg.Code == "53100"
}

// databaseIsDown can take any network error for the database's, because calls
// to every other server are wrapped in [Unavailable] where they are made.
func databaseIsDown(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if pg, ok := errors.AsType[*pgconn.PgError](err); ok {
		// The classes are: connection, rollback, resources and operator intervention.
		class := pg.Code[:2]
		return class == "08" || class == "40" || class == "53" || class == "57" || pg.Code == idledTooLong
	}
	_, network := errors.AsType[net.Error](err)
	return network || errors.Is(err, driver.ErrBadConn) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, pgconn.ErrConnClosed) || pgconn.SafeToRetry(err)
}
