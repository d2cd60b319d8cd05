package agent

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/protocol"
)

// documentBytes bounds a signed document.
const documentBytes = 64 << 10

// ParseDocument reads the signed document in an input field. A JSON string
// stands for the text that it holds, which lets a caller send exact bytes.
func ParseDocument[T any](field string, document []byte, parse func([]byte) (*T, error)) (*T, error) {
	var text string
	if json.Unmarshal(document, &text) == nil {
		document = []byte(text)
	}
	if len(document) > documentBytes {
		return nil, fault.TooMuch(field, "the document has %d bytes, and the limit is %d", len(document), documentBytes)
	}
	// Parts of a document are copied to columns, and this is the one way to spell U+0000 in JSON.
	if bytes.Contains(bytes.ReplaceAll(document, []byte(`\\`), nil), []byte(`\u0000`)) {
		return nil, limit.Encoding(field, "\x00")
	}
	parsed, err := parse(document)
	if wrong, ok := errors.AsType[*protocol.FieldError](err); ok {
		field += "." + wrong.Field
	}
	if err != nil {
		return nil, fault.Invalid(field, "%.600v", err).Because("INVALID_DOCUMENT")
	}
	return parsed, nil
}
