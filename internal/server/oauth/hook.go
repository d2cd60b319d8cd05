package oauth

import (
	"encoding/json"
	"net/http"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
)

// Hook adds an agent's identity to the token that Hydra is about to issue.
//
// It fails closed. Hydra issues nothing unless this answers with success, and a
// client that the database does not hold as current is refused, even if Hydra
// still knows its secret.
func (s *Server) Hook(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := bound(w, r)
	defer cancel()
	if !secret.Equal(r.Header.Get("X-Hook-Key"), s.HookKey) {
		s.refuse(ctx, w, fault.Unauthenticated("X-Hook-Key must be the server's --hydra-hook-key"))
		return
	}
	var body struct {
		Request struct {
			ClientID string `json:"client_id"`
		} `json:"request"`
	}
	if json.NewDecoder(r.Body).Decode(&body) != nil {
		s.refuse(ctx, w, fault.Invalid("", "the body is not the JSON of Hydra's token hook"))
		return
	}
	agent, err := s.Door.Authority.Holder(ctx, body.Request.ClientID)
	if err == nil && agent == nil {
		err = fault.Forbidden("this client belongs to no agent")
	}
	if err != nil {
		s.refuse(ctx, w, fault.From(err))
		return
	}
	claims := map[string]any{"identity_id": agent.ID, "did": agent.Did, "fingerprint": agent.Fingerprint, "public_key": agent.PublicKey}
	writeJSON(w, http.StatusOK, map[string]any{"session": map[string]any{"access_token": claims}})
}
