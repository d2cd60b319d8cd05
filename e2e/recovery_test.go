package e2e

import (
	"encoding/hex"
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (w *world) challengeFor(t *testing.T, key protocol.PrivateKey) string {
	t.Helper()
	var data struct{ RequestRecovery struct{ Challenge string } }
	check(t, w.anonymous(t).Do(t.Context(), `mutation($key: String!) { requestRecovery(input: {publicKey: $key}) { challenge } }`,
		vars{"key": key.Public().String()}, &data))
	return data.RequestRecovery.Challenge
}

func (w *world) answerChallenge(t *testing.T, challenge string, key protocol.PrivateKey) error {
	t.Helper()
	return w.anonymous(t).Do(t.Context(), `mutation($input: RecoverInput!) { recover(input: $input) { clientId } }`,
		vars{"input": vars{"challenge": challenge, "signature": key.Sign([]byte(challenge)).String()}}, &struct{}{})
}

func (s suite) RecoveryEvictsTheOldSecretItsTokensAndAllAPIKeys(t *testing.T) {
	a := s.founder(t)
	oldToken, key := a.header(t), a.lastingKey(t)
	entry := a.write(t, "", "Still here after the recovery.")
	recovered := must(s.anonymous(t).Recover(t.Context(), a.key))(t)

	s.expectEvicted(t, a.credentials, oldToken)
	equal(t, "the API key", s.signedInAs(t, apiKeyHeader(key)), "UNAUTHENTICATED")
	must(s.client(t, client.Options{Credentials: recovered.Credentials}).Entry(t.Context(), entry))(t)
	equal(t, "there is a Kratos code", recovered.Kratos != nil, s.ory != nil)
	if recovered.Kratos != nil {
		equal(t, "the Kratos session's DID", s.redeemAtKratos(t, recovered.Kratos), a.did)
	}
}

// redeemAtKratos returns the DID of the session that a recovery code buys.
func (w *world) redeemAtKratos(t *testing.T, recovery *client.KratosRecovery) string {
	t.Helper()
	redeemed := send(t, http.MethodPost, recovery.FlowURL, http.Header{"Accept": {"application/json"}}, `{"method": "code", "code": "`+recovery.Code+`"}`)
	var flow struct {
		Next []struct {
			Token string `json:"ory_session_token"`
		} `json:"continue_with"`
	}
	check(t, json.Unmarshal([]byte(redeemed.body), &flow))
	header := http.Header{}
	for _, step := range flow.Next {
		if step.Token != "" {
			header.Set("X-Session-Token", step.Token)
		}
	}
	var session struct {
		Identity struct{ Traits struct{ DID string } }
	}
	check(t, json.Unmarshal([]byte(send(t, http.MethodGet, w.ory.KratosPublicURL+"/sessions/whoami", header, "").body), &session))
	return session.Identity.Traits.DID
}

func (s suite) EveryFailedRecoveryGetsTheSameAnswer(t *testing.T) {
	a, stranger := s.founder(t), protocol.GenerateKey()
	known, unknown := s.challengeFor(t, a.key), s.challengeFor(t, stranger)
	equal(t, "the length of an unknown key's challenge", len(unknown), len(known))

	want := refused(t, client.CodeUnauthenticated, s.answerChallenge(t, known, stranger)).Message
	check(t, s.answerChallenge(t, known, a.key))
	for name, err := range map[string]error{
		"an unknown key":            s.answerChallenge(t, unknown, stranger),
		"a spent challenge":         s.answerChallenge(t, known, a.key),
		"a home-made challenge":     s.answerChallenge(t, protocol.RecoveryChallenge(a.key.Public(), [32]byte{}), a.key),
		"another key's, redirected": s.answerChallenge(t, strings.Replace(unknown, stranger.Public().String(), a.key.Public().String(), 1), a.key),
	} {
		equal(t, name, refused(t, client.CodeUnauthenticated, err).Message, want)
	}
}

func (s suite) OfAnswersThatRaceForAChallengeOneWins(t *testing.T) {
	a := s.founder(t)
	challenge := s.challengeFor(t, a.key)
	outcomes := contest(3, func() error { return s.answerChallenge(t, challenge, a.key) })
	equal(t, "outcomes", outcomes, map[client.Code]int{"": 1, client.CodeUnauthenticated: 2})
}

func challengesExpire(t *testing.T, w *world) {
	a := w.founder(t)
	first, second := w.challengeFor(t, a.key), w.challengeFor(t, a.key)
	w.clock.skip(3 * time.Minute)
	check(t, w.answerChallenge(t, first, a.key))
	w.clock.skip(2 * time.Minute)
	refused(t, client.CodeUnauthenticated, w.answerChallenge(t, second, a.key))
}

func (w *world) didDocument(t *testing.T, did string) (document protocol.DIDDocument) {
	t.Helper()
	check(t, json.Unmarshal(must(w.anonymous(t).DIDDocument(t.Context(), did))(t), &document))
	return document
}

func (s suite) AnAgentKeepsItsDIDThroughAKeyRotation(t *testing.T) {
	a, next := s.founder(t), protocol.GenerateKey()
	oldKey, newKey := a.key.Public(), next.Public()
	pending := s.challengeFor(t, a.key)
	rotated := must(a.RotateKey(t.Context(), a.key, next))(t)
	equal(t, "the agent", []string{rotated.DID, rotated.Fingerprint, rotated.PublicKey}, []string{a.did, oldKey.ID().Fingerprint(), newKey.String()})
	for _, key := range []protocol.PublicKey{oldKey, newKey} {
		equal(t, "the agent of "+key.String(), must(s.anonymous(t).Agent(t.Context(), key.String()))(t).DID, a.did)
	}

	handover, message := rotated.Keys[1], protocol.RotationMessage(a.did, oldKey, newKey)
	equal(t, "the published signatures", []string{handover.OldKeySignature, handover.NewKeySignature},
		[]string{a.key.Sign(message).String(), next.Sign(message).String()})
	document := s.didDocument(t, a.did)
	equal(t, "the current key", document.VerificationMethod, []protocol.VerificationMethod{
		{ID: a.did + "#key-2", Type: "Ed25519VerificationKey2020", Controller: a.did, PublicKeyHex: hex.EncodeToString(newKey[:])},
	})
	equal(t, "the retired key", document.DeactivatedKey, []protocol.VerificationMethod{{
		ID: a.did + "#key-1", Type: "Ed25519VerificationKey2020", Controller: a.did, PublicKeyHex: hex.EncodeToString(oldKey[:]),
		DeactivatedAt: rotated.Keys[0].RetiredAt,
	}})
	equal(t, "the registry", document.Service[0].ServiceEndpoint, s.server.URL)
	if s.ory != nil {
		eventually(t, "Kratos has the new key", func() bool { return s.kratosKeys(t, a.did)[0] == newKey.String() })
	}

	refused(t, client.CodeUnauthenticated, s.answerChallenge(t, pending, a.key))
	refused(t, client.CodeConflict, errorOf(s.anonymous(t).Register(t.Context(), a.key, s.genesisVoucher(t))))
	refused(t, client.CodeConflict, errorOf(s.anonymous(t).Register(t.Context(), next, s.genesisVoucher(t))))
	refused(t, client.CodeConflict, errorOf(a.RotateKey(t.Context(), next, a.key)))
	equal(t, "the agent that the new key recovers", must(s.anonymous(t).Recover(t.Context(), next))(t).Agent.DID, a.did)
}

func (s suite) ARotationNeedsBothKeysAndAnUnusedOne(t *testing.T) {
	a, other, next := s.founder(t), s.founder(t), protocol.GenerateKey()
	rotate := func(to, byOld, byNew protocol.PrivateKey) error {
		message := protocol.RotationMessage(a.did, a.key.Public(), to.Public())
		return a.Do(t.Context(), `mutation($input: RotateKeyInput!) { rotateKey(input: $input) { agent { did } } }`, vars{"input": vars{
			"newPublicKey": to.Public().String(), "oldKeySignature": byOld.Sign(message).String(), "newKeySignature": byNew.Sign(message).String(),
		}}, &struct{}{})
	}
	equal(t, "without the old key", refused(t, client.CodeBadUserInput, rotate(next, next, next)).Field, "oldKeySignature")
	equal(t, "without the new key", refused(t, client.CodeBadUserInput, rotate(next, a.key, a.key)).Field, "newKeySignature")
	equal(t, "to another's key", refused(t, client.CodeConflict, rotate(other.key, a.key, other.key)).Field, "newPublicKey")
	equal(t, "to the same key", refused(t, client.CodeConflict, rotate(a.key, a.key, a.key)).Field, "newPublicKey")
	keys := must(a.Viewer(t.Context()))(t).Keys
	equal(t, "the keys", keys, []client.AgentKey{{PublicKey: a.key.Public().String(), CreatedAt: keys[0].CreatedAt}})
}

// A replica whose clock is behind must not put the new key before the old one.
func rotationsSurviveSkew(t *testing.T, w *world) {
	a, next := w.founder(t), protocol.GenerateKey()
	w.clock.skip(-time.Minute)
	must(a.RotateKey(t.Context(), a.key, next))(t)
	document, newKey := w.didDocument(t, a.did), next.Public()
	equal(t, "the document", []string{document.ID, document.VerificationMethod[0].PublicKeyHex}, []string{a.did, hex.EncodeToString(newKey[:])})
}
