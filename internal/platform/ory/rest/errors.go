package rest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
)

// A StatusError is an answer from an Ory server that was not a success.
type StatusError struct {
	Status int
	// Reason is the server's explanation, if it gave one. The rest of the body
	// is dropped, since it can hold debugging detail.
	Reason string
}

// NewStatusError reads the reason from either of Ory's error formats: its own,
// where "error" is an object, or that of OAuth 2.0.
func NewStatusError(status int, body []byte) *StatusError {
	var reply struct {
		Error       struct{ Message, Reason string }
		Description string `json:"error_description"`
	}
	// Unmarshal fills what it can, so a mismatch in one format spares the other.
	_ = json.Unmarshal(body, &reply)
	return &StatusError{Status: status, Reason: cmp.Or(reply.Error.Reason, reply.Error.Message, reply.Description)}
}

func (e *StatusError) Error() string {
	status := fmt.Sprintf("%d %s", e.Status, http.StatusText(e.Status))
	if e.Reason == "" {
		return status
	}
	return fmt.Sprintf("%s: %.300q", status, e.Reason)
}

// HasStatus reports whether err is an answer with that HTTP status.
func HasStatus(err error, status int) bool {
	answer, ok := errors.AsType[*StatusError](err)
	return ok && answer.Status == status
}
