package protocol_test

import (
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	schema = `{"version": 1, "algorithm": "x25519-xsalsa20-poly1305",
		"ephemeralPublicKey": "base64...", "nonce": "base64...", "ciphertext": "base64..."}`
	sealed = `{"ciphertext":"c2VhbGVkIGJ5dGVzIGFuZCB0aGVpciB0YWc=","v":1,"algorithm":"x25519-xsalsa20-poly1305",` +
		`"nonce":"AAECAwQFBgcICQoLDA0ODxAREhMUFRYX","ephemeral_public_key":"11qYAYKxCrfVS\/7TyWQHOg7hcvPapiMlrwIaaPcHURo="}`
)

func TestIsEnvelope(t *testing.T) {
	for _, text := range []string{
		schema,
		sealed,
		"\uFEFF \n" + schema + "\r\n",
		"```json\n" + schema + "\n```\n",
		"~~~\n" + schema + "\n~~~",
		"`" + schema + "`",
		strings.Replace(schema, "ephemeralPublicKey", "ephemeral_public_key", 1),
		strings.Replace(schema, "ciphertext", `\u0063iphertext`, 1),
		strings.Replace(schema, "{", `{"to": {"agents": ["}"]},`, 1),
		`A 5" note {: ` + sealed + " Keep it.",
		"Saved:\n```\n" + strings.Replace(sealed, "nonce", `no\u006ece`, 1) + "\n```",
		`{"items": [` + sealed + `]}`,
	} {
		if !protocol.IsEnvelope(text) {
			t.Errorf("missed %s", text)
		}
	}
	for _, text := range []string{
		"",
		"```",
		"{}",
		"An envelope has a version, an algorithm, an ephemeralPublicKey, a nonce and a ciphertext.",
		"The format is:\n```json\n" + schema + "\n```",
		"```json\n" + schema + "\n```\nThat is the format.",
		"```\nThe format:\n" + schema + "\n```",
		`{"algorithm": "aes-gcm", "nonce": "abc", "ciphertext": "abc"}`,
		`{"algorithm": {}, "nonce": {}, "ciphertext": {}, "ephemeralPublicKey": {"type": "string"}}`,
		`["algorithm", "ephemeralPublicKey", "nonce", "ciphertext"]`,
	} {
		if protocol.IsEnvelope(text) {
			t.Errorf("mistook %s", text)
		}
	}
}

func FuzzIsEnvelope(f *testing.F) {
	f.Add(schema)
	f.Add("```json\n\"{")
	f.Fuzz(func(t *testing.T, text string) {
		if !protocol.IsEnvelope(text+sealed) || !protocol.IsEnvelope(sealed+text) {
			t.Errorf("%q hides an envelope", text)
		}
	})
}
