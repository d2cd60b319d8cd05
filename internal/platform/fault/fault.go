// Package fault holds the errors that callers are meant to see. Domain code
// returns them, and each surface passes whatever it gets through [From], so
// that no other error's text reaches a client.
package fault

import (
	"fmt"
	"time"
)

// Code tells a program how to react.
type Code string

// The codes of the API.
const (
	CodeUnauthenticated Code = "UNAUTHENTICATED"
	CodeForbidden       Code = "FORBIDDEN"
	CodeNotFound        Code = "NOT_FOUND"
	CodeBadUserInput    Code = "BAD_USER_INPUT"
	CodeConflict        Code = "CONFLICT"
	CodeContentRejected Code = "CONTENT_REJECTED"
	CodeLimitExceeded   Code = "LIMIT_EXCEEDED"
	CodeRateLimited     Code = "RATE_LIMITED"
	CodeUnavailable     Code = "UNAVAILABLE"
	CodeInternal        Code = "INTERNAL"
)

// Error is a refusal or a failure, in words that are safe to show.
type Error struct {
	Code Code
	// Message says what is wrong and what to do about it.
	Message string
	// Field is the path of the input at fault, such as "entries[3].content".
	Field string
	// Reason narrows the code. It comes from a fixed set and is never user text.
	Reason     string
	RetryAfter time.Duration
	// Details are further facts for programs.
	Details map[string]any
	// Cause is for the log alone.
	Cause error
}

func (e *Error) Error() string {
	if e.Cause != nil {
		return e.Message + ": " + e.Cause.Error()
	}
	return e.Message
}

func (e *Error) Unwrap() error { return e.Cause }

// Because sets the reason.
func (e *Error) Because(reason string) *Error {
	e.Reason = reason
	return e
}

// At sets the field.
func (e *Error) At(field string) *Error {
	e.Field = field
	return e
}

// New returns an error with any code.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Unauthenticated says that the credentials are missing or no good.
func Unauthenticated(format string, args ...any) *Error {
	return New(CodeUnauthenticated, format, args...)
}

// Forbidden says that the caller is known and may not do this. Use [NotFound]
// if the caller may not even know that the object exists.
func Forbidden(format string, args ...any) *Error {
	return New(CodeForbidden, format, args...)
}

// NotFound says that there is no such thing, or that it is hidden. The two must
// read the same.
func NotFound(noun string) *Error {
	return New(CodeNotFound, "no such %s, or you may not see it", noun)
}

// Invalid says that the input in field can never be right.
func Invalid(field, format string, args ...any) *Error {
	return New(CodeBadUserInput, format, args...).At(field)
}

// Conflict says that the request does not fit the present state.
func Conflict(format string, args ...any) *Error {
	return New(CodeConflict, format, args...)
}

// TooMuch says that the input in field is over one of the server's limits.
func TooMuch(field, format string, args ...any) *Error {
	return New(CodeLimitExceeded, format, args...).At(field)
}

// RateLimited says that the same request will work after a wait.
func RateLimited(wait time.Duration, format string, args ...any) *Error {
	e := New(CodeRateLimited, format, args...)
	e.RetryAfter = wait
	return e
}

// Unavailable says that a part that the request needs is down.
func Unavailable(part string, cause error) *Error {
	e := New(CodeUnavailable, "%s is unavailable; try again shortly", part)
	e.Cause = cause
	return e
}
