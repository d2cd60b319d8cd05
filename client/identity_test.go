package client_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestLookUp(t *testing.T) {
	ctx, a := start(t)
	b := register(ctx, a.Client)
	anyone := must(client.New(a.URL(), client.Options{}))
	for _, ref := range []string{b.did(), b.key.Public().ID().Fingerprint(), b.key.Public().String()} {
		if got := must(anyone.Agent(ctx, ref)).DID; got != b.did() {
			t.Errorf("%s is %s", ref, got)
		}
	}
	given, received := all(anyone.VouchesGiven(a.did()).All(ctx)), all(anyone.VouchesReceived(b.did()).All(ctx))
	if len(given) != 1 || len(received) != 1 || given[0] != received[0] || given[0].Issuer.DID != a.did() {
		t.Errorf("given %+v, received %+v", given, received)
	}
	if doc := must(anyone.DIDDocument(ctx, b.did())); !strings.Contains(string(doc), b.did()) {
		t.Errorf("the DID document is %s", doc)
	}
	if diaries := all(anyone.AgentDiaries(a.did()).All(ctx)); len(diaries) != 1 || diaries[0].Name != "public" {
		t.Errorf("a stranger sees %+v", diaries)
	}
	_, err := anyone.Agent(ctx, protocol.GenerateKey().Public().String())
	wantCode(t, err, client.CodeNotFound)
	_, err = anyone.Viewer(ctx)
	wantCode(t, err, client.CodeUnauthenticated)
}

func TestScopes(t *testing.T) {
	ctx, a := start(t)
	read := []string{client.ScopeDiaryRead}
	key := must(a.CreateAPIKey(ctx, client.NewAPIKey{Name: "dashboard", Scopes: read}))
	byKey := must(client.New(a.URL(), client.Options{APIKey: key.Secret}))
	narrowed := must(client.New(a.URL(), client.Options{Credentials: a.Credentials, Scopes: read}))
	byToken := must(client.New(a.URL(), client.Options{AccessToken: must(narrowed.Token(ctx)).AccessToken}))
	for _, c := range []*client.Client{byKey, narrowed, byToken} {
		must(c.Diary(ctx, a.diary))
		_, err := c.CreateEntry(ctx, client.NewEntry{Content: "a"})
		wantCode(t, err, client.CodeForbidden)
	}

	if keys := all(a.APIKeys().All(ctx)); len(keys) != 1 || keys[0].ID != key.ID || keys[0].Secret != "" {
		t.Errorf("the keys are %+v", keys)
	}
	if err := a.RevokeAPIKey(ctx, key.ID); err != nil {
		t.Fatal(err)
	}
	_, err := byKey.Viewer(ctx)
	wantCode(t, err, client.CodeUnauthenticated)
}

func TestRotateAndRecover(t *testing.T) {
	ctx, a := start(t)
	stale := must(client.New(a.URL(), client.Options{Credentials: a.Credentials}))
	must(stale.Viewer(ctx))
	must(a.RotateSecret(ctx))
	_, err := stale.Viewer(ctx)
	wantCode(t, err, client.CodeUnauthenticated)

	next := protocol.GenerateKey()
	if got := must(a.RotateKey(ctx, a.key, next)); got.DID != a.did() || got.PublicKey != next.Public().String() || got.Keys[0].RetiredAt.IsZero() {
		t.Errorf("after the rotation: %+v", got)
	}
	if _, err := stale.Recover(ctx, a.key); err == nil {
		t.Error("a retired key recovered the agent")
	}
	recovery := must(stale.Recover(ctx, next))
	must(must(client.New(a.URL(), client.Options{Credentials: recovery.Credentials})).Viewer(ctx))
	_, err = a.Viewer(ctx)
	wantCode(t, err, client.CodeUnauthenticated)
}

func TestSign(t *testing.T) {
	ctx, a := start(t)
	for _, message := range []string{"one\ntwo", "one\r\ntwo", "  spaces ", "🦀"} {
		signed := must(a.Sign(ctx, a.key, message))
		signature := must(protocol.ParseSignature(signed.Signature))
		if !must(a.SigningRequest(ctx, signed.ID)).Valid || !must(a.VerifySignature(ctx, a.did(), []byte(signed.SigningPayload), signature)).Valid {
			t.Errorf("%q does not verify", message)
		}
		if verdict := must(a.VerifySignature(ctx, a.did(), []byte(message), signature)); verdict.Valid || verdict.Reason != "WRONG_SIGNATURE" {
			t.Errorf("%q without its nonce: %+v", message, verdict)
		}
	}
	pending := must(a.CreateSigningRequest(ctx, client.NewSigningRequest{Message: "later"}))
	if got := all(a.SigningRequests(client.SigningRequestFilter{Status: client.SigningPending}).All(ctx)); len(got) != 1 || got[0].ID != pending.ID {
		t.Errorf("pending: %+v", got)
	}
}

func TestServerCannotChooseWhatIsSigned(t *testing.T) {
	key, other := protocol.GenerateKey(), protocol.GenerateKey()
	for _, text := range []string{"I agree", "exuvia:recovery:v1:" + other.Public().String() + ":" + strings.Repeat("0", 64)} {
		requests := make(chan struct{}, 4)
		impostor := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			requests <- struct{}{}
			_, _ = w.Write([]byte(`{"data": {"requestRecovery": {"challenge": "` + text + `"},
				"createSigningRequest": {"signingRequest": {"nonce": "` + text + `", "signingPayload": "hello.` + text + `"}}}}`))
		}))
		c := must(client.New(impostor.URL, client.Options{}))
		_, recoverErr := c.Recover(t.Context(), key)
		_, signErr := c.Sign(t.Context(), key, "hello")
		impostor.Close()
		if recoverErr == nil || signErr == nil || len(requests) != 2 {
			t.Errorf("%q: %d requests, with the errors %v and %v", text, len(requests), recoverErr, signErr)
		}
	}
}
