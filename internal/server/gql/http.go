package gql

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/gorilla/websocket"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	plainJSON   = "application/json"
	graphqlJSON = "application/graphql-response+json"
)

// reply is a response as it is sent. One to a request that never ran has no
// data, not even null.
type reply struct {
	Errors     gqlerror.List   `json:"errors,omitempty"`
	Data       json.RawMessage `json:"data,omitempty"`
	Extensions map[string]any  `json:"extensions,omitempty"`
}

func replyOf(response *graphql.Response) reply {
	return reply{Errors: response.Errors, Data: response.Data, Extensions: response.Extensions}
}

// encode copies the data of a reply without errors as it is. encoding/json would
// parse it once more, which takes as long as it took to write.
func (r reply) encode() []byte {
	if len(r.Errors) > 0 || r.Data == nil {
		var text bytes.Buffer
		_ = writeJSON(&text, r) // It holds only what JSON can.
		return text.Bytes()
	}
	extensions, _ := json.Marshal(r.Extensions)
	return slices.Concat([]byte(`{"data":`), r.Data, []byte(`,"extensions":`), extensions, []byte("}\n"))
}

// ServeHTTP follows the GraphQL over HTTP specification.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if websocket.IsWebSocketUpgrade(r) {
		s.serveSocket(w, r)
		return
	}
	mediaType := plainJSON
	if strings.Contains(r.Header.Get("Accept"), graphqlJSON) {
		mediaType = graphqlJSON
	}
	status, body := s.answer(w, r, mediaType)
	if len(body.Errors) > 0 && body.Data == nil {
		door.SetHeaders(w.Header(), fault.From(body.Errors[0]))
	}
	w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.Limits.Transfer))
	text := body.encode()
	w.Header().Set("Content-Length", strconv.Itoa(len(text)))
	w.WriteHeader(status)
	_, _ = w.Write(text) //nolint:gosec // It is JSON, and labelled so. If the write fails, the peer is gone.
}

func (s *Server) answer(w http.ResponseWriter, r *http.Request, mediaType string) (int, reply) {
	ctx, err := s.Door.SignIn(r.Context(), door.Credentials(r.Header))
	if err != nil {
		return door.Status(fault.From(err)), reply{Errors: s.presentAll(ctx, err)}
	}
	ctx = caller.Enter(ctx, r.Header.Get(contextHeader))
	params, status, err := s.readRequest(w, r)
	if err != nil {
		_ = s.Door.Charge(ctx, door.RefusalCost) // The request is refused either way.
		return status, reply{Errors: s.presentAll(ctx, err)}
	}
	op, errs := s.prepare(ctx, params)
	switch {
	case errs != nil:
		return refusalStatus(fault.From(errs[0]), mediaType), reply{Errors: errs}
	case op.is(ast.Subscription):
		refusal := fault.Invalid("query", "a subscription needs a websocket; connect one to this URL")
		return refusalStatus(refusal, mediaType), reply{Errors: s.presentAll(ctx, refusal)}
	case op.is(ast.Mutation) && r.Method != http.MethodPost:
		w.Header().Set("Allow", http.MethodPost)
		return http.StatusMethodNotAllowed, reply{Errors: s.presentAll(ctx, fault.Invalid("query", "send a mutation by POST"))}
	}
	return http.StatusOK, replyOf(s.execute(ctx, op))
}

// refusalStatus answers a bad query with 200 in plain JSON, where a client
// could not tell another status from a proxy's.
func refusalStatus(refusal *fault.Error, mediaType string) int {
	status := door.Status(refusal)
	if status == http.StatusBadRequest && mediaType == plainJSON {
		return http.StatusOK
	}
	return status
}

func (s *Server) readRequest(w http.ResponseWriter, r *http.Request) (params *graphql.RawParams, status int, err error) {
	var body []byte
	switch r.Method {
	case http.MethodGet:
		params, err = paramsOfURL(r)
	case http.MethodPost:
		if body, status, err = door.ReadBody(w, r, s.Limits.BodyBytes); err != nil {
			return nil, status, err
		}
		params, err = paramsOfJSON(body)
	default:
		w.Header().Set("Allow", "GET, POST")
		return nil, http.StatusMethodNotAllowed, fault.Invalid("", "send GraphQL by GET or POST")
	}
	if err == nil && params.Query == "" {
		err = fault.Invalid("query", "the request has no query; try the API at /graphiql")
	}
	return params, http.StatusBadRequest, err
}

func paramsOfJSON(raw []byte) (*graphql.RawParams, error) {
	var request struct {
		Query         string         `json:"query"`
		OperationName string         `json:"operationName"`
		Variables     map[string]any `json:"variables"`
		Extensions    map[string]any `json:"extensions"`
	}
	err := door.DecodeJSON(raw, &request)
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fault.Invalid(mistyped.Field, "send one JSON object, with query as a string and variables as an object")
	}
	if err != nil {
		return nil, fault.Invalid("", "the request is not valid JSON: %v", err)
	}
	// Only one of two equal keys would be kept, and a signed document must not be guessed at.
	if err := protocol.CheckUniqueKeys(raw); err != nil {
		return nil, fault.Invalid("", "the request is ambiguous: %.300v", err).Because("DUPLICATE_KEY")
	}
	return &graphql.RawParams{Query: request.Query, OperationName: request.OperationName, Variables: request.Variables}, nil
}

func paramsOfURL(r *http.Request) (*graphql.RawParams, error) {
	values := r.URL.Query()
	params := &graphql.RawParams{Query: values.Get("query"), OperationName: values.Get("operationName")}
	if variables := values.Get("variables"); variables != "" && door.DecodeJSON([]byte(variables), &params.Variables) != nil {
		return nil, fault.Invalid("variables", "variables must be a JSON object")
	}
	return params, nil
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
