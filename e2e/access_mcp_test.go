package e2e

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// mcpSurface is tried under sanctions and in spaces alone, since its tools only call GraphQL.
const mcpSurface = "mcp.yaml"

// tryMCP takes a read's NOT_FOUND for the null that GraphQL gives.
func (s *accessStage) tryMCP(t *testing.T, path accessPath, facts accessFacts) accessAnswer {
	t.Helper()
	body := s.postMCP(t, "?toolsets=all", s.headers[s.caller.Is], `{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": `+facts.fill(path.Query)+`}`).body
	var r struct {
		Result *struct {
			StructuredContent struct{ Error struct{ Code client.Code } }
		}
	}
	if check(t, json.Unmarshal([]byte(body), &r)); r.Result == nil {
		t.Fatalf("%s: %s", path.Name, body)
	}
	switch code := r.Result.StructuredContent.Error.Code; {
	case code != "" && (code != client.CodeNotFound || path.Shows == ""):
		return accessAnswer{string(code), body}
	case path.Shows == "":
		return accessAnswer{"done", body}
	case code == "" && strings.Contains(body, facts[strings.TrimPrefix(path.Shows, "$")]):
		return accessAnswer{"shown", body}
	}
	return accessAnswer{"hidden", body}
}
