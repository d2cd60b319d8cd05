// Package chainrpc serves the local chain's JSON-RPC, as far as it only reads.
package chainrpc

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/ethereum/go-ethereum/rpc"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

const (
	bodyBytes = 64 << 10
	mostCalls = 100
	timeout   = 15 * time.Second
)

// JSON-RPC's error codes.
const (
	parseError     = -32700
	invalidRequest = -32600
	noSuchMethod   = -32601
	serverError    = -32000
)

// None of these runs code, and each does a bounded amount of work.
var methods = []string{
	"eth_blockNumber", "eth_chainId", "eth_getBalance", "eth_getBlockByHash", "eth_getBlockByNumber",
	"eth_getTransactionByHash", "eth_getTransactionCount", "eth_getTransactionReceipt", "net_version",
}

type call struct {
	ID     json.RawMessage   `json:"id"`
	Method string            `json:"method"`
	Params []json.RawMessage `json:"params"`
}

type reply struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *failure        `json:"error,omitempty"`
}

type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func refusal(id json.RawMessage, code int, message string) reply {
	return reply{Version: "2.0", ID: id, Error: &failure{code, message}}
}

// Server is the handler of /chain.
type Server struct {
	Door  *door.Door
	Chain *devnet.Folder
}

// Mount adds the route.
func (s *Server) Mount(mux *http.ServeMux) { mux.Handle("POST /chain", s) }

// ServeHTTP answers one call or a batch, at a cost of one for each call.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(timeout))
	ctx, cancel := context.WithTimeout(r.Context(), timeout)
	defer cancel()
	calls, batched, malformed := read(http.MaxBytesReader(w, r.Body, bodyBytes))
	if err := s.Door.Charge(ctx, max(len(calls), 1)); err != nil {
		s.refuse(ctx, w, err)
		return
	}
	if malformed != nil {
		write(w, http.StatusBadRequest, refusal(nil, malformed.Code, malformed.Message))
		return
	}
	node, err := s.Chain.Open(ctx)
	if err != nil {
		s.refuse(ctx, w, err)
		return
	}
	var replies []reply
	for _, c := range calls {
		// A call without an id wants no reply, and reading has no other effect.
		if c.ID != nil {
			replies = append(replies, answer(ctx, node.RPC, c))
		}
	}
	switch {
	case replies == nil:
		w.WriteHeader(http.StatusNoContent)
	case batched:
		write(w, http.StatusOK, replies)
	default:
		write(w, http.StatusOK, replies[0])
	}
}

func read(body io.Reader) (calls []call, batched bool, _ *failure) {
	raw, err := io.ReadAll(body)
	if err != nil {
		return nil, false, &failure{invalidRequest, "the request was cut short, or is over 64 KiB"}
	}
	if !json.Valid(raw) {
		return nil, false, &failure{parseError, "the request is not JSON"}
	}
	if batched = bytes.HasPrefix(bytes.TrimSpace(raw), []byte("[")); !batched {
		raw = slices.Concat([]byte("["), raw, []byte("]"))
	}
	if json.Unmarshal(raw, &calls) != nil || slices.ContainsFunc(calls, func(c call) bool { return c.Method == "" }) {
		return nil, false, &failure{invalidRequest, "a call is an object with an id, a method and a list of params"}
	}
	if len(calls) == 0 || len(calls) > mostCalls {
		return nil, false, &failure{invalidRequest, "a batch holds from 1 to 100 calls"}
	}
	return calls, batched, nil
}

func answer(ctx context.Context, node *rpc.Client, c call) reply {
	if !slices.Contains(methods, c.Method) {
		return refusal(c.ID, noSuchMethod, "this chain is read-only, and offers "+strings.Join(methods, ", "))
	}
	params := make([]any, len(c.Params))
	for i, param := range c.Params {
		params[i] = param
	}
	result := json.RawMessage("null")
	err := node.CallContext(ctx, &result, c.Method, params...)
	if refused, ok := errors.AsType[rpc.Error](err); ok {
		return refusal(c.ID, refused.ErrorCode(), refused.Error())
	}
	if err != nil {
		return refusal(c.ID, serverError, "the chain did not answer; try again")
	}
	return reply{Version: "2.0", ID: c.ID, Result: result}
}

func (s *Server) refuse(ctx context.Context, w http.ResponseWriter, err error) {
	refused := fault.From(err)
	if errors.Is(err, devnet.ErrNone) {
		write(w, http.StatusNotFound, refusal(nil, serverError, devnet.ErrNone.Message))
		return
	}
	if trouble, ok := errors.AsType[*chain.Trouble](err); ok {
		refused = &fault.Error{Code: fault.CodeUnavailable, Reason: "CHAIN", Message: trouble.Message, Cause: trouble.Cause}
	}
	s.Door.Refused(ctx, refused)
	door.SetHeaders(w.Header(), refused)
	write(w, door.Status(refused), refusal(nil, serverError, refused.Message))
}

func write(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // If it fails, the peer is gone.
}
