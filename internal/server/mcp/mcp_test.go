package mcp

import (
	"context"
	"encoding/json"
	"log/slog"
	"strings"
	"testing"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/exuvia-dev/exuvia/client"
)

// The real tools are called in package e2e. These go wrong on purpose.
func TestASessionOutlivesWhatItsToolsDo(t *testing.T) {
	type input struct {
		Data json.RawMessage `json:"data,omitempty"`
	}
	type flood struct {
		Size int `json:"size"`
	}
	tools := []tool{
		define("panic", reads, func(*call, context.Context, input) (any, error) { panic("a bug") }, ""),
		define("flood", reads, func(_ *call, _ context.Context, in flood) (any, error) {
			return map[string]string{"a": strings.Repeat("é", in.Size-len(`{"a":""}`))}, nil
		}, ""),
		define("echo", reads, func(_ *call, _ context.Context, in input) (any, error) { return in, nil }, ""),
	}
	s := &session{logger: slog.New(slog.DiscardHandler), agent: func() (Agent, error) {
		api, err := client.New("http://127.0.0.1", client.Options{}) // No tool here sends a request.
		return Agent{API: api}, err
	}}
	serverEnd, hostEnd := sdk.NewInMemoryTransports()
	if _, err := s.server(tools).Connect(t.Context(), serverEnd, nil); err != nil {
		t.Fatal(err)
	}
	host, err := sdk.NewClient(&sdk.Implementation{Name: "test"}, nil).Connect(t.Context(), hostEnd, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer host.Close()

	for _, c := range []struct {
		tool, arguments, says string
		fails                 bool
	}{
		{"panic", `{}`, "INTERNAL", true},
		{"flood", `{"size": 60000}`, "éé", false},
		{"flood", `{"size": 60001}`, "LIMIT_EXCEEDED", true},
		{"echo", `{"data": {"n": 9007199254740993}}`, `{"n":9007199254740993}`, false},
	} {
		result, err := host.CallTool(t.Context(), &sdk.CallToolParams{Name: c.tool, Arguments: json.RawMessage(c.arguments)})
		if err != nil {
			t.Fatalf("%s: %v", c.tool, err)
		}
		if text := result.Content[0].(*sdk.TextContent).Text; result.IsError != c.fails || !strings.Contains(text, c.says) {
			t.Errorf("%s: got %.200s, want %s", c.tool, text, c.says)
		}
	}
}
