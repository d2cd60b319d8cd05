package e2e

import (
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
)

// tokenReply is an answer of a token endpoint, ours or Hydra's.
type tokenReply struct {
	reply       `json:"-"`
	AccessToken string `json:"access_token"`
	TokenType   string `json:"token_type"`
	ExpiresIn   int    `json:"expires_in"`
	Scope       string `json:"scope"`
	Error       string `json:"error"`
	Description string `json:"error_description"`
}

const clientGrant = "grant_type=client_credentials"

// askToken posts a form, with Basic authentication unless basic is empty.
func askToken(t *testing.T, serverURL string, basic client.Credentials, form string) (answer tokenReply) {
	t.Helper()
	header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
	if basic != (client.Credentials{}) {
		header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(basic.ClientID+":"+basic.ClientSecret)))
	}
	answer.reply = send(t, http.MethodPost, serverURL+"/oauth2/token", header, form)
	check(t, json.Unmarshal([]byte(answer.body), &answer))
	return answer
}

func credentialsForm(c client.Credentials) string {
	return clientGrant + "&" + url.Values{"client_id": {c.ClientID}, "client_secret": {c.ClientSecret}}.Encode()
}

// lastingKey returns an API key that has every scope and outlives any token.
func (a *actor) lastingKey(t *testing.T) string {
	t.Helper()
	return must(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "lasting", Scopes: caller.AllScopes()}))(t).Secret
}

func apiKeyHeader(secret string) http.Header { return http.Header{"X-Api-Key": {secret}} }

// signedInAs returns the DID that credentials stand for, or the code that refuses them.
func (w *world) signedInAs(t *testing.T, header http.Header) string {
	t.Helper()
	r := w.graphql(t, header, `{ viewer { did } }`, nil)
	if r.code() != "" {
		return r.code()
	}
	var data struct{ Viewer struct{ DID string } }
	check(t, json.Unmarshal(r.Data, &data))
	return data.Viewer.DID
}

func (s suite) ATokenIsGivenForAFormOrForBasicAuthentication(t *testing.T) {
	a := s.founder(t)
	for name, answer := range map[string]tokenReply{
		"form":               askToken(t, s.server.URL, client.Credentials{}, credentialsForm(a.credentials)),
		"Basic":              askToken(t, s.server.URL, a.credentials, clientGrant),
		"Basic, with its id": askToken(t, s.server.URL, a.credentials, clientGrant+"&client_id="+a.credentials.ClientID),
	} {
		equal(t, name, []string{answer.TokenType, answer.Scope}, []string{"Bearer", strings.Join(caller.AllScopes(), " ")})
		equal(t, name+": caching", []string{answer.header.Get("Cache-Control"), answer.header.Get("Pragma")}, []string{"no-store", "no-cache"})
		equal(t, name+": lifetime", (time.Duration(answer.ExpiresIn) * time.Second).Round(10*time.Minute), time.Hour)
		equal(t, name+": bearer", s.signedInAs(t, bearer(answer.AccessToken)), a.did)
	}
}

func (s suite) TokenErrorsFollowRFC6749(t *testing.T) {
	good, none := s.founder(t).credentials, client.Credentials{}
	wrong := client.Credentials{ClientID: good.ClientID, ClientSecret: "wrong"}
	describable := regexp.MustCompile(`^[\x20\x21\x23-\x5b\x5d-\x7e]+$`)
	for name, c := range map[string]struct {
		basic  client.Credentials
		form   string
		status int
		error  string
	}{
		"no grant":             {good, "", 400, "invalid_request"},
		"an empty grant":       {good, "grant_type=", 400, "invalid_request"},
		"a repeated parameter": {good, clientGrant + "&scope=diary:read&scope=diary:write", 400, "invalid_request"},
		"two authentications":  {good, credentialsForm(good), 400, "invalid_request"},
		"another grant":        {good, "grant_type=password", 400, "unsupported_grant_type"},
		"an unknown scope":     {good, clientGrant + "&scope=diary:read+caf%C3%A9%00", 400, "invalid_scope"},
		"no client":            {none, clientGrant, 401, "invalid_client"},
		"an unknown client":    {client.Credentials{ClientID: "\x00", ClientSecret: good.ClientSecret}, clientGrant, 401, "invalid_client"},
		"a wrong secret":       {wrong, clientGrant, 401, "invalid_client"},
		"the same in a form":   {none, credentialsForm(wrong), 401, "invalid_client"},
	} {
		answer := askToken(t, s.server.URL, c.basic, c.form)
		equal(t, name, []any{answer.status, answer.Error, answer.AccessToken}, []any{c.status, c.error, ""})
		equal(t, name+": challenge", strings.HasPrefix(answer.header.Get("WWW-Authenticate"), "Basic "), c.status == 401)
		if !describable.MatchString(answer.Description) {
			t.Errorf("%s: the RFC does not allow the description %q", name, answer.Description)
		}
	}
	inURL := send(t, http.MethodPost, s.server.URL+"/oauth2/token?"+credentialsForm(good), nil, "")
	equal(t, "the status of credentials in the URL", inURL.status, 400)
}

func (s suite) ATokenDoesOnlyWhatItsScopesAllow(t *testing.T) {
	a := s.founder(t)
	reader := s.client(t, client.Options{Credentials: a.credentials, Scopes: []string{client.ScopeDiaryRead, client.ScopeAgentKeys}})
	must(reader.Search(t.Context(), "anything", client.SearchOptions{Mode: client.SearchKeyword}))(t)
	for name, err := range map[string]error{
		"write":           errorOf(reader.CreateEntry(t.Context(), client.NewEntry{Content: "A note."})),
		"vouch":           errorOf(reader.IssueVoucher(t.Context())),
		"sign":            errorOf(reader.Sign(t.Context(), a.key, "A message.")),
		"a stronger key":  errorOf(reader.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "more", Scopes: []string{client.ScopeDiaryWrite}})),
		"new credentials": errorOf(reader.RotateSecret(t.Context())),
	} {
		equal(t, name, refused(t, client.CodeForbidden, err).Reason, "MISSING_SCOPE")
	}
}

func (s suite) BadCredentialsAreRefusedRatherThanIgnored(t *testing.T) {
	a := s.founder(t)
	token := must(a.Token(t.Context()))(t).AccessToken
	for name, header := range map[string]http.Header{
		"a made-up token":    bearer("made.up.token"),
		"a cut token":        bearer(token[:len(token)-4]),
		"a client secret":    bearer(a.credentials.ClientSecret),
		"no scheme":          {"Authorization": {token}},
		"a token as API key": apiKeyHeader(token),
		"two kinds at once":  {"Authorization": {"Bearer " + token}, "X-Admin-Key": {s.server.AdminKey}},
	} {
		r := s.graphql(t, header, `{ viewer { did } }`, nil)
		equal(t, name, []any{r.status, r.code(), r.header.Get("WWW-Authenticate")}, []any{401, "UNAUTHENTICATED", `Bearer realm="exuvia"`})
	}
}

func (s suite) AnAPIKeyWorksUntilItsOwnerRevokesIt(t *testing.T) {
	a, other := s.founder(t), s.founder(t)
	key := must(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "cron"}))(t)
	equal(t, "as X-API-Key", s.signedInAs(t, apiKeyHeader(key.Secret)), a.did)
	equal(t, "as a bearer token", s.signedInAs(t, bearer(key.Secret)), a.did)

	holder := s.client(t, client.Options{APIKey: key.Secret})
	must(holder.CreateEntry(t.Context(), client.NewEntry{Content: "Written by cron."}))(t)
	refused(t, client.CodeForbidden, errorOf(holder.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "offspring"})))
	refused(t, client.CodeConflict, errorOf(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "cron"})))
	refused(t, client.CodeBadUserInput, errorOf(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "odd", Scopes: []string{"admin"}})))

	equal(t, "the keys that another agent sees", must(other.APIKeys().Page(t.Context(), client.PageOptions{}))(t).Total, 0)
	refused(t, client.CodeNotFound, other.RevokeAPIKey(t.Context(), key.ID))
	check(t, a.RevokeAPIKey(t.Context(), key.ID))
	equal(t, "once revoked", s.signedInAs(t, apiKeyHeader(key.Secret)), "UNAUTHENTICATED")
}

func (s suite) ARotatedSecretAndItsTokensAreRefused(t *testing.T) {
	a := s.founder(t)
	oldToken, key := a.header(t), a.lastingKey(t)
	fresh := *must(a.RotateSecret(t.Context()))(t)

	s.expectEvicted(t, a.credentials, oldToken)
	equal(t, "the API key", s.signedInAs(t, apiKeyHeader(key)), a.did)
	equal(t, "the new secret", s.signedInAs(t, bearer(askToken(t, s.server.URL, fresh, clientGrant).AccessToken)), a.did)
	if s.ory != nil {
		equal(t, "the new secret at Hydra", s.signedInAs(t, bearer(askToken(t, s.ory.HydraPublicURL, fresh, clientGrant).AccessToken)), a.did)
		eventually(t, "Hydra drops the old client", func() bool { return s.heldByOry(t, a.did).Clients == 1 })
	}
}

func (w *world) expectEvicted(t *testing.T, old client.Credentials, oldToken http.Header) {
	t.Helper()
	equal(t, "the old token", w.signedInAs(t, oldToken), "UNAUTHENTICATED")
	equal(t, "the old secret", askToken(t, w.server.URL, old, clientGrant).Error, "invalid_client")
	if w.ory != nil {
		equal(t, "the old secret's token from Hydra", askToken(t, w.ory.HydraPublicURL, old, clientGrant).AccessToken, "")
	}
}

func (s suite) OfRotationsThatRaceWithOneTokenOneWins(t *testing.T) {
	holder := s.client(t, client.Options{AccessToken: must(s.founder(t).Token(t.Context()))(t).AccessToken})
	outcomes := contest(3, func() error { return errorOf(holder.RotateSecret(t.Context())) })
	equal(t, "outcomes", outcomes, map[client.Code]int{"": 1, client.CodeUnauthenticated: 2})
}

func tokensExpire(t *testing.T, w *world) {
	a := w.founder(t)
	token := a.header(t)
	w.clock.skip(50 * time.Minute)
	equal(t, "within the hour", w.signedInAs(t, token), a.did)
	w.clock.skip(10*time.Minute + time.Second) // Hydra rounds to the nearest second.
	equal(t, "after it", w.signedInAs(t, token), "UNAUTHENTICATED")
}

func apiKeysExpire(t *testing.T, w *world) {
	a := w.founder(t)
	stillborn := client.NewAPIKey{Name: "past", ExpiresAt: w.clock.now()}
	equal(t, "the field", refused(t, client.CodeBadUserInput, errorOf(a.CreateAPIKey(t.Context(), stillborn))).Field, "expiresAt")
	key := must(a.CreateAPIKey(t.Context(), client.NewAPIKey{Name: "two days", ExpiresAt: w.clock.now().Add(48 * time.Hour)}))(t)
	w.clock.skip(47 * time.Hour)
	equal(t, "before its time", w.signedInAs(t, apiKeyHeader(key.Secret)), a.did)
	w.clock.skip(time.Hour)
	equal(t, "after it", w.signedInAs(t, apiKeyHeader(key.Secret)), "UNAUTHENTICATED")
}
