package rest

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/x402"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// object is a reply, or a part of one. openapi.yaml describes their fields.
type object = map[string]any

// created is the body of a 201.
type created struct{ body any }

// word spells a value of one of the API's enums as MolTrust would.
func word[T ~string](value T) string { return strings.ToLower(string(value)) }

// encode leaves the characters of a signed document as they came.
func encode(body any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(body)
	return out.Bytes(), err
}

func write(w http.ResponseWriter, mediaType string, status int, body []byte) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	_, _ = w.Write(body) //nolint:gosec // It is JSON, and sent as such. If it fails, the peer is gone.
}

// statusError is a refusal whose code does not settle its HTTP status.
type statusError struct {
	status int
	error
}

func withStatus(status int, err error) error { return statusError{status, err} }

func (e statusError) Unwrap() error { return e.error }

func statusOf(err error, refusal *fault.Error) int {
	if fixed, ok := errors.AsType[statusError](err); ok {
		return fixed.status
	}
	switch {
	case refusal.Code == fault.CodeNotFound:
		return http.StatusNotFound
	case refusal.Code == fault.CodeConflict:
		return http.StatusConflict
	case refusal.Code == x402.CodePaymentRequired:
		return http.StatusPaymentRequired
	case refusal.Reason == "WRONG_SIGNATURE":
		return http.StatusUnprocessableEntity
	}
	return door.Status(refusal)
}

// fieldNames turns the domain's names of inputs, which are GraphQL's, into ours.
var fieldNames = map[string]string{
	"document": "", "agent": "did", "issuer": "issuer_did", "id": "ipr_id", "voucherCode": "X-API-Key",
	"baseScore": "base_score", "outputHash": "output_hash", "outcomeHash": "outcome_hash",
}

// refuse answers with a problem document, by RFC 9457.
func (s *Server) refuse(c *call, err error) {
	refusal := *fault.From(err)
	s.Door.Refused(c.Context(), &refusal)
	if name, renamed := fieldNames[refusal.Field]; renamed {
		if rest, named := strings.CutPrefix(refusal.Message, refusal.Field); named && name != "" {
			refusal.Message = name + rest
		}
		refusal.Field = name
	}
	refusal.Field = strings.TrimPrefix(refusal.Field, "document.")

	status := statusOf(err, &refusal)
	door.SetHeaders(c.w.Header(), &refusal)
	if status == http.StatusPaymentRequired {
		url := strings.TrimSuffix(s.Roster.PublicURL, "/") + c.URL.EscapedPath()
		c.w.Header().Set(x402.HeaderRequired, s.Till.Terms.Offer(url, refusal.Message))
	}
	problem := door.Extensions(&refusal)
	problem["type"], problem["title"], problem["status"], problem["detail"] = "about:blank", http.StatusText(status), status, refusal.Message
	body, _ := encode(problem) // A refusal's details are plain values.
	write(c.w, "application/problem+json", status, body)
}
