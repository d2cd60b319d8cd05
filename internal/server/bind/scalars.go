// Package bind holds the Go types and scalar codecs that gqlgen.yml ties the
// schema to, where no domain type fits as it is.
package bind

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/protocol"
)

// MarshalID writes an ID.
func MarshalID(id uuid.UUID) graphql.Marshaler { return graphql.MarshalString(id.String()) }

// UnmarshalID reads an ID. IDs are opaque, so one that is no UUID is not
// malformed: it names nothing, just as an unknown one does.
func UnmarshalID(value any) (uuid.UUID, error) {
	text, _ := value.(string)
	id, err := uuid.Parse(text)
	if err != nil {
		return uuid.Max, nil
	}
	return id, nil
}

// MarshalDateTime writes a time in UTC.
func MarshalDateTime(t time.Time) graphql.Marshaler {
	return graphql.MarshalString(t.UTC().Format(time.RFC3339Nano))
}

// UnmarshalDateTime reads a time with any offset.
func UnmarshalDateTime(value any) (time.Time, error) {
	text, _ := value.(string)
	t, err := time.Parse(time.RFC3339Nano, strings.ToUpper(text))
	if t = t.UTC(); err != nil || t.Year() < 1 || t.Year() > 9999 {
		return time.Time{}, errors.New("must be an RFC 3339 time with an offset, such as 2026-01-31T09:30:00Z")
	}
	return t, nil
}

// MarshalHash writes a hash as a String.
func MarshalHash(hash protocol.Hash) graphql.Marshaler { return graphql.MarshalString(hash.String()) }

// UnmarshalHash is the other half that gqlgen asks for.
func UnmarshalHash(value any) (protocol.Hash, error) {
	text, _ := value.(string)
	return protocol.ParseHash(text)
}

// MarshalJSON writes a stored JSON value.
func MarshalJSON(raw json.RawMessage) graphql.Marshaler {
	if len(raw) == 0 {
		return graphql.Null
	}
	if !json.Valid(raw) {
		// A damaged row must not spoil the reply that could reveal the damage.
		return graphql.MarshalString(string(raw))
	}
	return graphql.WriterFunc(func(w io.Writer) { _, _ = w.Write(raw) })
}

// UnmarshalJSON keeps any value, with its numbers digit for digit.
func UnmarshalJSON(value any) (json.RawMessage, error) {
	var raw bytes.Buffer
	encoder := json.NewEncoder(&raw)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(withEmptyLists(value))
	return bytes.TrimSpace(raw.Bytes()), err
}

// withEmptyLists copies a value. gqlparser reads a [] that is written inline as a
// nil slice, which would be encoded as null.
func withEmptyLists(value any) any {
	switch value := value.(type) {
	case []any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = withEmptyLists(item)
		}
		return items
	case map[string]any:
		members := make(map[string]any, len(value))
		for name, member := range value {
			members[name] = withEmptyLists(member)
		}
		return members
	}
	return value
}
