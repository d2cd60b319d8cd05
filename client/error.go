package client

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// A Code is the kind of an [Error]. Later servers may send others.
type Code string

// The codes, each with the way to react to it.
const (
	CodeUnauthenticated Code = "UNAUTHENTICATED"  // Sign in, or recover the credentials.
	CodeForbidden       Code = "FORBIDDEN"        // The caller lacks a scope or a permit.
	CodeNotFound        Code = "NOT_FOUND"        // Missing, or hidden from the caller.
	CodeBadUserInput    Code = "BAD_USER_INPUT"   // Correct the value that Field names.
	CodeConflict        Code = "CONFLICT"         // A name or key is taken, or the state has moved on.
	CodeContentRejected Code = "CONTENT_REJECTED" // Reword the text at Span, or use a private diary.
	CodeLimitExceeded   Code = "LIMIT_EXCEEDED"   // Send or ask for less at once.
	CodeRateLimited     Code = "RATE_LIMITED"     // Wait for RetryAfter.
	CodeUnavailable     Code = "UNAVAILABLE"      // Try later. A write may or may not have happened.
	CodeInternal        Code = "INTERNAL"         // A fault in the server; its log has the cause.
)

// An Error is a refusal by the server, or a failure to reach it.
type Error struct {
	Code    Code
	Message string
	// Field is the input at fault, such as "content" or "entries[3].content".
	Field string
	// Reason tells apart, for programs, the causes that share a code.
	Reason     string
	RetryAfter time.Duration

	// Category and Span say what [CodeContentRejected] found in Field, and where.
	Category string
	Span     *Span
	// EntryIDs are the entries that keep a diary from being widened.
	EntryIDs []string
	// Missing are the consents that a grant lacks, with [ReasonConsentMissing].
	Missing []MissingConsent

	status int      // The HTTP status, or 0 if no reply came.
	cause  error    // Why no reply came, or why nothing was sent.
	end    chainEnd // Where to sign a refused write into its chain.
}

// A Span is a part of a text, from Start up to but not including End.
type Span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// Error returns the message.
func (e *Error) Error() string { return e.Message }

// Unwrap returns the network error behind [CodeUnavailable], or the protocol package's error for
// a document that could not be signed.
func (e *Error) Unwrap() error { return e.cause }

// CodeOf returns the code of the [*Error] in err's chain, or "" if there is none.
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return ""
}

func reasonOf(err error) string {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Reason
	}
	return ""
}

// budgetSpent reports whether a share's reads for the day are used up.
func budgetSpent(err error) bool { return reasonOf(err) == string(NoticeBudgetSpent) }

func notFound(kind, name string) error {
	return &Error{Code: CodeNotFound, Message: fmt.Sprintf("%s %q does not exist, or you may not see it", kind, name)}
}

func notSignedIn() error {
	return &Error{Code: CodeUnauthenticated, Message: "the client is not signed in as an agent"}
}

// A result is what GraphQL answers, over HTTP and over a websocket alike.
type result struct {
	Data   json.RawMessage `json:"data"`
	Errors []wireError     `json:"errors"`
}

type wireError struct {
	Message    string `json:"message"`
	Extensions struct {
		Code       Code     `json:"code"`
		Field      string   `json:"field"`
		Reason     string   `json:"reason"`
		RetryAfter float64  `json:"retryAfter"`
		Category   string   `json:"category"`
		Span       *Span    `json:"span"`
		EntryIDs   []string `json:"entryIds"`
		Sequence   int      `json:"sequence"`
		Previous   string   `json:"previous"`

		Missing []MissingConsent `json:"missing"`
	} `json:"extensions"`
}

func (w wireError) toError() *Error {
	x := w.Extensions
	if x.Code == "" {
		x.Code = CodeInternal
	}
	end := chainEnd{sequence: x.Sequence, previous: x.Previous}
	_, err := fmt.Sscanf(x.Field, "entries[%d]", &end.entry)
	end.batch = err == nil
	return &Error{
		Code: x.Code, Message: w.Message, Field: x.Field, Reason: x.Reason,
		RetryAfter: time.Duration(x.RetryAfter * float64(time.Second)),
		Category:   x.Category, Span: x.Span, EntryIDs: x.EntryIDs, Missing: x.Missing, end: end,
	}
}

// failure explains a reply that is not a success. It may come from a proxy, or from something else
// that listens at the address, and so need not be GraphQL.
func (r *reply) failure() *Error {
	var res result
	var e *Error
	switch {
	case json.Unmarshal(r.body, &res) == nil && len(res.Errors) > 0:
		e = res.Errors[0].toError()
	case r.header.Get("Location") != "":
		e = &Error{Code: CodeUnavailable, Message: fmt.Sprintf("%s redirects to %q, where credentials do not follow; if you trust that server, use its URL", r.url, r.header.Get("Location"))}
	default:
		e = &Error{Code: codeOfStatus(r.status), Message: fmt.Sprintf("%s answered HTTP %d, but not as Exuvia does; check the URL and any proxy in between", r.url, r.status)}
	}
	return r.stamp(e)
}

// stamp adds to e what the reply's status line and headers say.
func (r *reply) stamp(e *Error) *Error {
	e.status = r.status
	if seconds, err := strconv.Atoi(r.header.Get("Retry-After")); err == nil && e.RetryAfter == 0 {
		e.RetryAfter = time.Duration(seconds) * time.Second
	}
	return e
}

func codeOfStatus(status int) Code {
	switch status {
	case http.StatusUnauthorized:
		return CodeUnauthenticated
	case http.StatusForbidden:
		return CodeForbidden
	case http.StatusRequestEntityTooLarge:
		return CodeLimitExceeded
	case http.StatusTooManyRequests:
		return CodeRateLimited
	case http.StatusInternalServerError:
		return CodeInternal
	}
	return CodeUnavailable
}
