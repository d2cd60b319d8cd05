package ory_test

import (
	"bytes"
	"encoding/base64"
	"net/http"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/exuvia-dev/exuvia/internal/platform/ory"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/stack/stacktest"
)

func publicKey(fill byte) string {
	return "ed25519:" + base64.StdEncoding.EncodeToString(bytes.Repeat([]byte{fill}, 32))
}

func storedIdentity(t *testing.T, s *stack.Stack, id string) ory.Identity {
	t.Helper()
	var stored struct{ Traits map[string]string }
	callOK(t, http.MethodGet, s.KratosAdminURL+"/admin/identities/"+id, "", nil, &stored)
	return ory.Identity{DID: stored.Traits["did"], PublicKey: stored.Traits["public_key"]}
}

func TestKratos(t *testing.T) {
	t.Parallel()
	cfg := stacktest.Config(t)
	s := stacktest.StartWith(t, cfg)
	k, err := ory.NewKratos(s.KratosAdminURL)
	check(t, err)
	check(t, k.Ready(t.Context()))

	t.Run("identities", func(t *testing.T) { testIdentities(t, k, s) })
	t.Run("recovery", func(t *testing.T) { testRecovery(t, k, s) })

	t.Run("racing callers make one identity", func(t *testing.T) {
		ids := make([]string, 8)
		var group errgroup.Group
		for i := range ids {
			group.Go(func() (err error) {
				ids[i], err = k.PutIdentity(t.Context(), ory.Identity{DID: "did:test:busy", PublicKey: publicKey(1)})
				return err
			})
		}
		check(t, group.Wait())
		if ids = slices.Compact(ids); len(ids) != 1 {
			t.Errorf("IDs = %v", ids)
		}
	})

	t.Run("registration is off", func(t *testing.T) {
		status, reply := call(t, http.MethodGet, s.KratosPublicURL+"/self-service/registration/api", "", nil)
		if status != http.StatusBadRequest || !bytes.Contains(reply, []byte("disabled")) {
			t.Errorf("registration = %d %s", status, reply)
		}
	})

	t.Run("a lost database is not a missing identity", func(t *testing.T) {
		cutDatabase(t, cfg, "kratos")
		wantOutage(t, k.Ready(t.Context()))
		_, _, err := k.FindIdentity(t.Context(), "did:test:busy")
		wantOutage(t, err)
		wantOutage(t, k.DeleteIdentity(t.Context(), "did:test:busy"))
	})
}

func testIdentities(t *testing.T, k *ory.Kratos, s *stack.Stack) {
	wantFound := func(did, want string) {
		t.Helper()
		if id, found, err := k.FindIdentity(t.Context(), did); id != want || found != (want != "") || err != nil {
			t.Errorf("FindIdentity(%q) = %q, %v, %v; want %q", did, id, found, err, want)
		}
	}
	agent := ory.Identity{DID: "did:moltrust:21fe31dfa154a261", PublicKey: publicKey(1)}
	wantFound(agent.DID, "")
	id, err := k.PutIdentity(t.Context(), agent)
	check(t, err)

	for _, key := range []string{publicKey(1), publicKey(0xfb)} {
		agent.PublicKey = key
		again, err := k.PutIdentity(t.Context(), agent)
		check(t, err)
		if stored := storedIdentity(t, s, id); again != id || stored != agent {
			t.Errorf("put again = %s with %v, want %s with %v", again, stored, id, agent)
		}
		wantFound(agent.DID, id)
	}
	for _, bad := range []ory.Identity{{DID: "ada", PublicKey: publicKey(1)}, {PublicKey: publicKey(1)}, {DID: agent.DID, PublicKey: "short"}} {
		if _, err := k.PutIdentity(t.Context(), bad); err == nil {
			t.Errorf("%v was accepted", bad)
		}
	}

	check(t, k.DeleteIdentity(t.Context(), ""))
	wantFound(agent.DID, id)
	for range 2 {
		check(t, k.DeleteIdentity(t.Context(), agent.DID))
		wantFound(agent.DID, "")
	}
	if _, err := k.RecoveryCode(t.Context(), id); err == nil {
		t.Error("a deleted identity got a recovery code")
	}
}

// redeem returns the session token that the code buys, if any.
func redeem(t *testing.T, flowURL, code string) string {
	t.Helper()
	var flow struct {
		ContinueWith []struct {
			Token string `json:"ory_session_token"`
		} `json:"continue_with"`
	}
	callOK(t, http.MethodPost, flowURL, "", map[string]string{"method": "code", "code": code}, &flow)
	for _, next := range flow.ContinueWith {
		if next.Token != "" {
			return next.Token
		}
	}
	return ""
}

func testRecovery(t *testing.T, k *ory.Kratos, s *stack.Stack) {
	agent := ory.Identity{DID: "did:test:lost", PublicKey: publicKey(2)}
	id, err := k.PutIdentity(t.Context(), agent)
	check(t, err)
	recovery, err := k.RecoveryCode(t.Context(), id)
	check(t, err)
	if !recovery.ExpiresAt.After(time.Now()) {
		t.Errorf("the code expires at %v", recovery.ExpiresAt)
	}
	if redeem(t, recovery.FlowURL, recovery.Code+"0") != "" {
		t.Error("a wrong code bought a session")
	}
	session := redeem(t, recovery.FlowURL, recovery.Code)

	var whoami struct{ Identity struct{ ID string } }
	callOK(t, http.MethodGet, s.KratosPublicURL+"/sessions/whoami", session, nil, &whoami)
	if whoami.Identity.ID != id {
		t.Errorf("the session is of %q, want %q", whoami.Identity.ID, id)
	}

	var settings struct{ UI struct{ Action string } }
	callOK(t, http.MethodGet, s.KratosPublicURL+"/self-service/settings/api", session, nil, &settings)
	traits := map[string]string{"did": "did:test:other", "public_key": publicKey(3)}
	for _, change := range []map[string]any{{"method": "profile", "traits": traits}, {"method": "password", "password": publicKey(4)}} {
		if status, reply := call(t, http.MethodPost, settings.UI.Action, session, change); status < http.StatusBadRequest {
			t.Errorf("%v: %d %s", change, status, reply)
		}
	}
	if stored := storedIdentity(t, s, id); stored != agent {
		t.Errorf("the session changed its identity to %v", stored)
	}
}
