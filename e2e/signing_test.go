package e2e

import (
	"encoding/base64"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (a *actor) askToSign(t *testing.T, message string) *client.SigningRequest {
	t.Helper()
	return must(a.CreateSigningRequest(t.Context(), client.NewSigningRequest{Message: message}))(t)
}

func (s suite) ASignedMessageVerifiesByteForByte(t *testing.T) {
	a, anyone := s.founder(t), s.anonymous(t)
	for _, message := range []string{"one\ntwo\n", "one\r\ntwo\r\n", "  padded\t ", " ", "🦞 👩‍🔬 e\u0301 \u2028 \ufffd", `<"quoted" \u0041 & \ud800>`} {
		request := a.askToSign(t, message)
		payload := message + "." + request.Nonce
		var data struct{ SigningRequest struct{ SigningInput string } }
		check(t, a.Do(t.Context(), `query($id: ID!) { signingRequest(id: $id) { signingInput } }`, vars{"id": request.ID}, &data))
		equal(t, "what to sign", []string{request.SigningPayload, data.SigningRequest.SigningInput},
			[]string{payload, base64.StdEncoding.EncodeToString([]byte(payload))})

		signature := a.key.Sign([]byte(payload))
		done := must(a.SubmitSignature(t.Context(), request.ID, signature))(t)
		equal(t, "the request", []any{done.Status, done.Valid}, []any{client.SigningCompleted, true})
		equal(t, "the verdict on the bytes", *must(anyone.VerifySignature(t.Context(), a.did, []byte(payload), signature))(t),
			client.SignatureVerdict{Valid: true, PublicKey: a.key.Public().String()})
		asText := s.graphql(t, nil, `query($input: VerifySignatureInput!) { verifySignature(input: $input) { valid } }`,
			vars{"input": vars{"agent": a.did, "message": payload, "signature": signature.String()}})
		equal(t, "the verdict on the text", string(asText.Data), `{"verifySignature":{"valid":true}}`)
		equal(t, "the verdict without the nonce", *must(anyone.VerifySignature(t.Context(), a.did, []byte(message), signature))(t),
			client.SignatureVerdict{Reason: "WRONG_SIGNATURE"})
	}
}

func (s suite) ASigningRequestTakesOneSignatureFromItsOwnAgent(t *testing.T) {
	a, other := s.founder(t), s.founder(t)
	request := a.askToSign(t, "I endorse nobody.")
	right, wrong := a.key.Sign([]byte(request.SigningPayload)), other.key.Sign([]byte(request.SigningPayload))
	refused(t, client.CodeNotFound, errorOf(other.SigningRequest(t.Context(), request.ID)))
	refused(t, client.CodeNotFound, errorOf(other.SubmitSignature(t.Context(), request.ID, wrong)))

	done := must(a.SubmitSignature(t.Context(), request.ID, wrong))(t)
	equal(t, "after a wrong signature", []any{done.Status, done.Valid}, []any{client.SigningCompleted, false})
	equal(t, "the same again", must(a.SubmitSignature(t.Context(), request.ID, wrong))(t), done)
	equal(t, "a second one", refused(t, client.CodeConflict, errorOf(a.SubmitSignature(t.Context(), request.ID, right))).Reason, "REQUEST_COMPLETED")
}

func (s suite) ARepeatedSigningRequestReturnsTheFirst(t *testing.T) {
	a := s.founder(t)
	create := func(message string) (*client.SigningRequest, error) {
		return a.CreateSigningRequest(t.Context(), client.NewSigningRequest{Message: message, IdempotencyKey: "once"})
	}
	equal(t, "outcomes", contest(3, func() error { return errorOf(create("Agreed.")) }), map[client.Code]int{"": 3})
	refused(t, client.CodeConflict, errorOf(create("Not agreed.")))
	equal(t, "requests", must(a.SigningRequests(client.SigningRequestFilter{}).Page(t.Context(), client.PageOptions{}))(t).Total, 1)
}

func (s suite) ARetiredKeyCountsOnlyForWhatTheServerSawBeforeTheRotation(t *testing.T) {
	a, next := s.founder(t), protocol.GenerateKey()
	witnessed, late := must(a.Sign(t.Context(), a.key, "Signed in time."))(t), a.askToSign(t, "Signed too late.")
	must(a.RotateKey(t.Context(), a.key, next))(t)
	verdict := func(key protocol.PrivateKey, text string) client.SignatureVerdict {
		return *must(s.anonymous(t).VerifySignature(t.Context(), a.did, []byte(text), key.Sign([]byte(text))))(t)
	}
	retired := client.SignatureVerdict{PublicKey: a.key.Public().String(), Reason: "RETIRED_KEY"}

	equal(t, "a late submission is valid", must(a.SubmitSignature(t.Context(), late.ID, a.key.Sign([]byte(late.SigningPayload))))(t).Valid, false)
	equal(t, "witnessed before", verdict(a.key, witnessed.SigningPayload), client.SignatureVerdict{Valid: true, PublicKey: retired.PublicKey})
	equal(t, "witnessed after", verdict(a.key, late.SigningPayload), retired)
	equal(t, "never witnessed", verdict(a.key, "Dated last year."), retired)
	equal(t, "by the new key", verdict(next, "Anything."), client.SignatureVerdict{Valid: true, PublicKey: next.Public().String()})
}

func signingRequestsExpire(t *testing.T, w *world) {
	a := w.founder(t)
	prompt, slow := a.askToSign(t, "Prompt."), a.askToSign(t, "Slow.")
	equal(t, "the lifetime", slow.ExpiresAt.Sub(slow.CreatedAt), 5*time.Minute)
	w.clock.skip(3 * time.Minute)
	must(a.SubmitSignature(t.Context(), prompt.ID, a.key.Sign([]byte(prompt.SigningPayload))))(t)
	w.clock.skip(2 * time.Minute)
	refusal := refused(t, client.CodeConflict, errorOf(a.SubmitSignature(t.Context(), slow.ID, a.key.Sign([]byte(slow.SigningPayload)))))
	equal(t, "the reason", refusal.Reason, "REQUEST_EXPIRED")

	fresh := a.askToSign(t, "Fresh.")
	for status, id := range map[client.SigningStatus]string{client.SigningCompleted: prompt.ID, client.SigningExpired: slow.ID, client.SigningPending: fresh.ID} {
		var listed []any
		for request, err := range a.SigningRequests(client.SigningRequestFilter{Status: status}).All(t.Context()) {
			check(t, err)
			listed = append(listed, request.ID, request.Status)
		}
		equal(t, string(status), listed, []any{id, status})
	}
}
