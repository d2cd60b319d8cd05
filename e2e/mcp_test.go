package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/netip"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

const whoAmI = `{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": {"name": "agent_get"}}`

func (w *world) postMCP(t *testing.T, query string, header http.Header, body string) reply {
	t.Helper()
	header = header.Clone()
	header.Set("Accept", "application/json, text/event-stream")
	return send(t, http.MethodPost, w.server.URL+"/mcp"+query, header, body)
}

func clientHeader(c client.Credentials) http.Header {
	return http.Header{"X-Client-Id": {c.ClientID}, "X-Client-Secret": {c.ClientSecret}}
}

func (s suite) MCPTakesEachCredentialOfAnAgent(t *testing.T) {
	a := s.founder(t)
	works := func(what string, header http.Header) {
		t.Helper()
		if r := s.postMCP(t, "", header, whoAmI); !strings.Contains(r.body, a.did) {
			t.Errorf("%s: HTTP %d, %s", what, r.status, r.body)
		}
	}
	tokens := func() (n int) {
		check(t, s.sql(t).QueryRow(t.Context(), `SELECT count(*) FROM access_tokens WHERE client_id = $1`, a.credentials.ClientID).Scan(&n))
		return n
	}
	key := a.lastingKey(t)
	works("a token", a.header(t))
	works("an API key", apiKeyHeader(key))
	works("an API key as a bearer", bearer(key))
	works("a client secret", clientHeader(a.credentials))
	minted := tokens()
	works("the secret again", clientHeader(a.credentials))
	equal(t, "the tokens after another call", tokens(), minted)

	guess := client.Credentials{ClientID: a.credentials.ClientID, ClientSecret: "guess"}
	equal(t, "a wrong secret, while its token is cached", s.postMCP(t, "", clientHeader(guess), whoAmI).status, http.StatusUnauthorized)
	works("the next secret", clientHeader(*must(a.RotateSecret(t.Context()))(t)))
	for what, header := range map[string]http.Header{
		"the rotated secret": clientHeader(a.credentials),
		"nothing":            {},
		"a forged token":     bearer("forged"),
		"the admin key":      {"X-Admin-Key": {s.server.AdminKey}},
		"two at once":        {"X-Api-Key": {key}, "X-Client-Id": {a.credentials.ClientID}},
	} {
		equal(t, what, s.postMCP(t, "", header, whoAmI).status, http.StatusUnauthorized)
	}
}

// TestMCPAndTheExamples shares one world, since starting one takes longer than most of these.
func TestMCPAndTheExamples(t *testing.T) {
	w := newWorld(t, func(c *app.Config) { c.Governance.QuorumVoters = 1 })
	t.Run("the reference MCP client", func(t *testing.T) {
		// Alice runs `exuvia mcp` as `exuvia register` tells her to. Bob calls /mcp.
		m, bob := newMachine(t), w.founder(t)
		var hints strings.Builder
		register := m.command(t, "register", "--url", w.server.URL, "--voucher", must(bob.IssueVoucher(t.Context()))(t).Code)
		register.Stderr = &hints
		if stdout := string(must(register.Output())(t)); strings.Contains(stdout, "mcp") {
			t.Errorf("the host's configuration is among the results:\n%s", stdout)
		}
		_, config, _ := strings.Cut(hints.String(), "configuration:\n")
		m.run(t, "register", "--profile", "carol", "--url", w.server.URL, "--voucher", must(bob.IssueVoucher(t.Context()))(t).Code)
		reader := must(bob.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "reader", Scopes: []string{client.ScopeDiaryRead}}))(t)
		w.runNode(t, "mcp.mjs", "HOST_CONFIG="+config, "ADMIN_KEY="+w.server.AdminKey, "BOB_READER="+reader.Secret,
			"BOB_ID="+bob.credentials.ClientID, "BOB_SECRET="+bob.credentials.ClientSecret)
	})
	t.Run("the guards of the route", func(t *testing.T) { testMCPGuards(t, w) })
	t.Run("the sizes of results", func(t *testing.T) { testMCPSizes(t, w) })
	t.Run("the examples", func(t *testing.T) {
		key := w.founder(t).lastingKey(t)
		run := func(name string, args ...string) string {
			cmd := exec.CommandContext(t.Context(), name, args...) //nolint:gosec // The commands are this test's own.
			cmd.Env, cmd.Stderr = append(cmd.Environ(), "EXUVIA_URL="+w.server.URL, "EXUVIA_API_KEY="+key), t.Output()
			output, err := cmd.Output()
			if err != nil {
				t.Fatalf("%v: %v\n%s", cmd.Args, err, output)
			}
			return string(output)
		}
		equal(t, "Go", run("go", "run", "../examples/go"), `Found: "The kiln is fired on Fridays."`+"\n")
		if _, err := exec.LookPath("npm"); err != nil && os.Getenv("CI") != "true" {
			t.Skip("the TypeScript example needs Node, which is not installed")
		}
		run("npm", "--prefix", "../examples/typescript", "ci", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund")
		const entry = ` "The greenhouse is watered at dawn."` + "\n"
		equal(t, "TypeScript", run("npm", "--prefix", "../examples/typescript", "--silent", "start"), "Heard:"+entry+"Found:"+entry)
	})
}

func testMCPSizes(t *testing.T, w *world) {
	a := w.founder(t)
	header, diary := a.header(t), a.diary(t, "sized", client.VisibilityPrivate)
	type entry struct{ Truncated bool }
	type content struct {
		entry
		Items []entry
	}
	call := func(tool string, arguments vars) (result content) {
		request := must(json.Marshal(vars{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": vars{"name": tool, "arguments": arguments}}))(t)
		var reply struct {
			Result struct{ StructuredContent any }
		}
		reply.Result.StructuredContent = &result
		check(t, json.Unmarshal([]byte(w.postMCP(t, "", header, string(request)).body), &reply))
		return result
	}
	write := func(length int) string { return a.write(t, diary, strings.Repeat("é", length)) }

	whole, cut := call("entry_get", vars{"entry_id": write(10_000)}), call("entry_get", vars{"entry_id": write(10_001)})
	equal(t, "10,000 and 10,001 characters of an entry", []entry{whole.entry, cut.entry}, []entry{{false}, {true}})
	write(601)
	write(600)
	equal(t, "600 and 601 in a list", call("entry_list", vars{"diary": diary, "limit": 2}).Items, []entry{{false}, {true}})
	a.writeAll(t, diary, numberedNotes(17, "note %d")...)
	for limit, want := range map[int]int{0: 10, 20: 20, 21: 20} {
		equal(t, fmt.Sprint("a limit of ", limit), len(call("entry_list", vars{"diary": diary, "limit": limit}).Items), want)
	}
}

func testMCPGuards(t *testing.T, w *world) {
	a := w.founder(t)
	signedIn := apiKeyHeader(a.lastingKey(t))
	from := func(origin string) http.Header {
		header := signedIn.Clone()
		header.Set("Origin", origin)
		return header
	}
	strict := w.replica(t, func(c *app.Config) {
		c.Role, c.Limits.Rate, c.Origins = app.RoleAPI, 10, []string{"https://host.example"}
		c.Proxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}
	})
	guess := clientHeader(client.Credentials{ClientID: a.credentials.ClientID, ClientSecret: "guess"})
	for _, c := range []struct {
		what   string
		reply  reply
		status int
		says   string
	}{
		{"an unknown toolset", w.postMCP(t, "?toolsets=privcy", signedIn, whoAmI), http.StatusBadRequest, "privacy"},
		{"a batch", w.postMCP(t, "", signedIn, " ["+whoAmI+"]"), http.StatusBadRequest, "batch"},
		{"a large body", w.postMCP(t, "", signedIn, strings.Repeat(" ", w.server.Config.Limits.BodyBytes+1)), http.StatusRequestEntityTooLarge, "BODY_SIZE"},
		{"GET", send(t, http.MethodGet, w.server.URL+"/mcp", signedIn, ""), http.StatusMethodNotAllowed, "POST"},
		{"another origin", strict.postMCP(t, "", from("https://other.example"), whoAmI), http.StatusForbidden, "origin"},
		{"a guess", strict.postMCP(t, "", forwardedFor("198.51.100.1", guess), whoAmI), http.StatusUnauthorized, "UNAUTHENTICATED"},
		{"a second guess", strict.postMCP(t, "", forwardedFor("198.51.100.1", guess), whoAmI), http.StatusTooManyRequests, "RATE_LIMITED"},
		{"a guess from elsewhere", strict.postMCP(t, "", forwardedFor("198.51.100.2", guess), whoAmI), http.StatusUnauthorized, "UNAUTHENTICATED"},
		// The message takes the agent's whole budget, so its tool's operation is refused.
		{"an allowed origin", strict.postMCP(t, "", from("https://host.example"), whoAmI), http.StatusOK, "Wait for retryAfter"},
	} {
		if c.reply.status != c.status || !strings.Contains(c.reply.body, c.says) {
			t.Errorf("%s: got HTTP %d, %s; want %d and %q", c.what, c.reply.status, c.reply.body, c.status, c.says)
		}
	}

	// A reverse proxy on the same machine passes on the public name.
	proxied := must(http.NewRequestWithContext(t.Context(), http.MethodPost, w.server.URL+"/mcp", strings.NewReader(whoAmI)))(t)
	proxied.Host, proxied.Header = "exuvia.example", apiKeyHeader(w.founder(t).lastingKey(t))
	proxied.Header.Set("Content-Type", "application/json")
	proxied.Header.Set("Accept", "application/json, text/event-stream")
	response, err := http.DefaultClient.Do(proxied)
	check(t, err)
	defer response.Body.Close()
	equal(t, "behind a proxy", response.StatusCode, http.StatusOK)
}
