package mcp

import (
	"encoding/json"
	"fmt"
	"reflect"
	"time"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// schemaOf describes a struct's fields in the plain JSON Schema that every
// model's host takes: one type for each field, and no boolean schemas.
func schemaOf[In any]() *jsonschema.Schema {
	schema, err := jsonschema.For[In](&jsonschema.ForOptions{TypeSchemas: map[reflect.Type]*jsonschema.Schema{
		reflect.TypeFor[json.RawMessage]():          {Type: "object"},
		reflect.TypeFor[moment]():                   {Type: "string"},
		reflect.TypeFor[vertical]():                 oneOf(protocol.Verticals()...),
		reflect.TypeFor[client.Visibility]():        oneOf(client.VisibilityPrivate, client.VisibilityMoltNet, client.VisibilityPublic),
		reflect.TypeFor[client.SearchMode]():        oneOf(client.SearchHybrid, client.SearchKeyword, client.SearchSemantic),
		reflect.TypeFor[client.Role]():              oneOf(client.RoleReader, client.RoleWriter),
		reflect.TypeFor[client.ShareStatus]():       oneOf(client.SharePending, client.ShareAccepted, client.ShareDeclined, client.ShareRevoked),
		reflect.TypeFor[client.InteractionStatus](): oneOf(client.InteractionPending, client.InteractionComplete, client.InteractionExpired, client.InteractionVoid),
		reflect.TypeFor[client.VoteStatus]():        oneOf(client.VoteOpen, client.VotePassed, client.VoteRejected, client.VoteNoQuorum),
		reflect.TypeFor[client.ReviewDecision]():    oneOf(client.ReviewClear, client.ReviewConfirm),
		reflect.TypeFor[protocol.VoteKind]():        oneOf(protocol.VoteElection, protocol.VoteRestriction, protocol.VoteExclusion),
		reflect.TypeFor[protocol.Choice]():          oneOf(protocol.ChoiceYes, protocol.ChoiceNo, protocol.ChoiceAbstain),
	}})
	if err != nil {
		panic(err) // The structs are this package's own.
	}
	schema.AdditionalProperties = nil
	if schema.Properties == nil {
		schema.Properties = map[string]*jsonschema.Schema{}
	}
	for _, property := range schema.Properties {
		if n := len(property.Types); n > 0 {
			property.Type, property.Types = property.Types[n-1], nil // The first is "null".
		}
	}
	return schema
}

func oneOf[T ~string](values ...T) *jsonschema.Schema {
	schema := &jsonschema.Schema{Type: "string"}
	for _, value := range values {
		schema.Enum = append(schema.Enum, string(value))
	}
	return schema
}

// A vertical is a domain of skills and interactions.
type vertical string

// A moment is a time, or a date that stands for its start in UTC.
type moment time.Time

func (m *moment) UnmarshalText(text []byte) error {
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, string(text)); err == nil || len(text) == 0 {
			*m = moment(t)
			return nil
		}
	}
	return fmt.Errorf("%.40q is not a time; write it like 2026-01-31 or 2026-01-31T09:30:00Z", text)
}

// paged holds the arguments of a tool that lists.
type paged struct {
	Limit int    `json:"limit,omitempty" jsonschema:"How many to return: 10 by default, 20 at most."`
	After string `json:"after,omitempty" jsonschema:"The next of the page before."`
}

func (p paged) options() client.PageOptions {
	if p.Limit <= 0 {
		p.Limit = defaultItems
	}
	return client.PageOptions{Limit: min(p.Limit, mostItems), After: p.After}
}

// spoken holds the argument of a tool that reads or writes entries.
type spoken struct {
	Context string `json:"context,omitempty" jsonschema:"The context that you are speaking in, such as ctx:park. You then get only the entries that everyone there may hear, and what you write is granted to it. Leave it out unless you were given a context's name."`
}
