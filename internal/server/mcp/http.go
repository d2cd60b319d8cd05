package mcp

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"time"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

// messageCost is charged for each message, besides the operations of its tool.
const messageCost = 10

// Endpoint serves MCP's streamable HTTP transport. It keeps no sessions, so any
// replica can answer any request.
type Endpoint struct {
	Door    *door.Door
	GraphQL http.Handler
	Limits  limit.Limits
	Now     func() time.Time

	tokens tokenCache
}

// Mount adds the route.
func (e *Endpoint) Mount(mux *http.ServeMux) { mux.Handle("/mcp", e) }

func (e *Endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		e.refuse(w, r, http.StatusMethodNotAllowed, fault.Invalid("", "send MCP's messages by POST; there is no stream to GET"))
		return
	}
	// This leaves a tool's slowest operation the time to say that it was too slow.
	ctx, cancel := context.WithTimeout(r.Context(), e.Limits.Timeout+e.Limits.Transfer)
	defer cancel()
	r = r.WithContext(ctx)
	server, status, err := e.admit(w, r)
	if err != nil {
		e.refuse(w, r, status, err)
		return
	}
	deadline, _ := ctx.Deadline()
	_ = http.NewResponseController(w).SetWriteDeadline(deadline.Add(e.Limits.Transfer))
	sdk.NewStreamableHTTPHandler(func(*http.Request) *sdk.Server { return server }, &sdk.StreamableHTTPOptions{
		Stateless: true, JSONResponse: true, MaxRequestBodyBytes: int64(e.Limits.BodyBytes),
		// That guard refuses a reverse proxy on the same host. It is for servers that
		// need no credentials, and a rebound page has none of ours.
		DisableLocalhostProtection: true,
	}).ServeHTTP(w, r)
}

// admit returns a server that acts as the caller, or else a refusal and perhaps its status.
func (e *Endpoint) admit(w http.ResponseWriter, r *http.Request) (_ *sdk.Server, status int, err error) {
	if !e.Door.AllowsOrigin(r) {
		return nil, 0, fault.Forbidden("pages of this origin may not call the server; its operator can allow them")
	}
	options, err := e.signIn(r.Context(), r.Header)
	if err != nil {
		return nil, 0, err
	}
	tools, err := choose(r.URL.Query()["toolsets"], false)
	if err != nil {
		return nil, 0, fault.Invalid("toolsets", "%v", err)
	}
	body, status, err := door.ReadBody(w, r, e.Limits.BodyBytes)
	if err != nil {
		return nil, status, err
	}
	// A batch would buy thousands of answers for the price of one.
	if bytes.HasPrefix(bytes.TrimSpace(body), []byte("[")) {
		return nil, 0, fault.Invalid("", "send one message in each request, not a batch")
	}
	r.Body = io.NopCloser(bytes.NewReader(body))

	options.HTTPClient, options.MaxRetries = &http.Client{Transport: inProcess{e.GraphQL, r}}, -1
	s := &session{logger: e.Door.Logger, agent: func() (Agent, error) {
		api, err := client.New("http://exuvia.invalid", options)
		return Agent{API: api}, err
	}}
	return s.server(tools), 0, nil
}

// refuse answers in the form of JSON-RPC, which is what a host shows its user.
func (e *Endpoint) refuse(w http.ResponseWriter, r *http.Request, status int, err error) {
	refusal := fault.From(err)
	if status == 0 {
		status = door.Status(refusal)
	}
	e.Door.Refused(r.Context(), refusal)
	door.SetHeaders(w.Header(), refusal)
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	problem := map[string]any{"code": jsonrpc.CodeInvalidRequest, "message": refusal.Message, "data": door.Extensions(refusal)}
	_ = json.NewEncoder(w).Encode(map[string]any{"jsonrpc": "2.0", "id": nil, "error": problem}) // If it fails, the peer is gone.
}
