// Package oauth serves the OAuth2 token endpoint, and the hook that Hydra calls
// while it issues a token.
package oauth

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/server/door"
)

const (
	tokenCost = 10
	bodyBytes = 64 << 10
	timeout   = 15 * time.Second
)

// Server holds the two handlers.
type Server struct {
	Door *door.Door
	// HookKey is what Hydra sends as X-Hook-Key. Without one the hook refuses all.
	HookKey string
}

// Token implements the client credentials grant of RFC 6749.
func (s *Server) Token(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := bound(w, r)
	defer cancel()
	token, err := s.issue(ctx, r)
	if err != nil {
		s.refuse(ctx, w, fault.From(err))
		return
	}
	writeJSON(w, http.StatusOK, map[string]any{
		"access_token": token.AccessToken,
		"token_type":   "Bearer",
		"expires_in":   int(token.ExpiresIn.Seconds()),
		"scope":        strings.Join(token.Scopes, " "),
	})
}

func (s *Server) issue(ctx context.Context, r *http.Request) (auth.Token, error) {
	id, secret, err := clientOf(r)
	var grant auth.Grant
	if err == nil {
		grant, err = s.Door.Authority.CheckClient(ctx, id, secret)
	}
	// The agent pays once it has proved itself, and until then the address does.
	if err == nil {
		ctx = caller.With(ctx, caller.Caller{AgentID: grant.AgentID})
	}
	if err := cmp.Or(s.Door.Charge(ctx, tokenCost), err); err != nil {
		return auth.Token{}, err
	}
	return s.Door.Authority.Issue(ctx, grant, strings.Fields(r.PostForm.Get("scope")))
}

func clientOf(r *http.Request) (id, secret string, err error) {
	if r.ParseForm() != nil || r.PostForm.Get("grant_type") == "" {
		return "", "", fault.Invalid("", "send a form body with grant_type=client_credentials")
	}
	for _, name := range []string{"grant_type", "scope", "client_id", "client_secret"} {
		if len(r.PostForm[name]) > 1 {
			return "", "", fault.Invalid("", "send %s once; put spaces between scopes", name)
		}
	}
	if r.PostForm.Get("grant_type") != "client_credentials" {
		return "", "", fault.Invalid("grant_type", "the only grant is client_credentials")
	}
	id, secret, basic := r.BasicAuth()
	if !basic {
		return r.PostForm.Get("client_id"), r.PostForm.Get("client_secret"), nil
	}
	if r.PostForm.Get("client_secret") != "" {
		return "", "", fault.Invalid("", "send the client's secret in the form or by Basic authentication, not both")
	}
	// What does not unescape becomes empty, and so is no client's.
	id, _ = url.QueryUnescape(id)
	secret, _ = url.QueryUnescape(secret)
	return id, secret, nil
}

func (s *Server) refuse(ctx context.Context, w http.ResponseWriter, refusal *fault.Error) {
	s.Door.Refused(ctx, refusal)
	door.SetHeaders(w.Header(), refusal)
	name := "invalid_request"
	switch {
	case refusal.Code == fault.CodeUnauthenticated:
		name = "invalid_client"
		w.Header().Set("WWW-Authenticate", `Basic realm="exuvia"`)
	case refusal.Code == fault.CodeUnavailable, refusal.Code == fault.CodeRateLimited:
		name = "temporarily_unavailable"
	case refusal.Code == fault.CodeInternal:
		name = "server_error"
	case refusal.Field == "grant_type":
		name = "unsupported_grant_type"
	case refusal.Field == "scope":
		name = "invalid_scope"
	}
	writeJSON(w, door.Status(refusal), map[string]any{"error": name, "error_description": describe(refusal), "code": refusal.Code})
}

// describe keeps a message to the characters that RFC 6749 allows it.
func describe(refusal *fault.Error) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '"':
			return '\''
		case r < ' ' || r > '~' || r == '\\':
			return '?'
		}
		return r
	}, refusal.Message)
}

// bound limits the size of a request and the time that it may take.
func bound(w http.ResponseWriter, r *http.Request) (context.Context, context.CancelFunc) {
	r.Body = http.MaxBytesReader(w, r.Body, bodyBytes)
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(timeout))
	return context.WithTimeout(r.Context(), timeout)
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Pragma", "no-cache") // RFC 6749 wants it beside Cache-Control.
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // If it fails, the peer is gone.
}
