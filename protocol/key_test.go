package protocol_test

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	keyHex  = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"
	keyText = "ed25519:11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo="
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func spellings(raw []byte) []string {
	return []string{
		base64.StdEncoding.EncodeToString(raw),
		base64.RawStdEncoding.EncodeToString(raw),
		base64.URLEncoding.EncodeToString(raw),
		base64.RawURLEncoding.EncodeToString(raw),
		hex.EncodeToString(raw),
		strings.ToUpper(hex.EncodeToString(raw)),
	}
}

func TestPublicKeySpellings(t *testing.T) {
	for _, spelling := range spellings(must(hex.DecodeString(keyHex))) {
		for _, text := range []string{spelling, "ed25519:" + spelling, " Ed25519:" + spelling + "\n"} {
			if key, err := protocol.ParsePublicKey(text); err != nil || key.String() != keyText {
				t.Errorf("ParsePublicKey(%q) = %v, %v", text, key, err)
			}
		}
	}
}

func TestBadPublicKeys(t *testing.T) {
	zeros, ones := strings.Repeat("00", 30), strings.Repeat("ff", 30)
	for _, c := range []struct{ text, want string }{
		{"", "empty"},
		{"ed25519:", "empty"},
		{"not a key!", "neither base64 nor hex"},
		{keyText + "=", "neither base64 nor hex"},
		{keyHex[:62], "hex holds 31 bytes"},
		{"ed25519:aGVsbG8=", "base64 holds 5 bytes"},
		{"02" + zeros + "00", "not a point"},
		{"00" + zeros + "00", "small-order"},
		{"01" + zeros + "00", "small-order"},
		{"ec" + ones + "7f", "small-order"},
		{"c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a", "small-order"},
		{"01" + zeros + "80", "non-canonical"},
		{"f0" + ones + "7f", "non-canonical"},
		{protocol.GenerateKey().Encode(), "private key"},
	} {
		if _, err := protocol.ParsePublicKey(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("ParsePublicKey(%q): got error %v, want %q", c.text, err, c.want)
		}
	}
}

func TestPublicKeyInJSON(t *testing.T) {
	var key protocol.PublicKey
	if err := json.Unmarshal([]byte(`"`+keyHex+`"`), &key); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(`"junk"`), &key); err == nil {
		t.Error("junk was accepted")
	}
	if got := string(must(json.Marshal(key))); got != `"`+keyText+`"` {
		t.Errorf("got %s", got)
	}
}

func TestSmallOrderKeyVerifiesNothing(t *testing.T) {
	// Under the identity point, this signature fits every message.
	if (protocol.PublicKey{1}).Verify([]byte("anything"), protocol.Signature{1}) {
		t.Error("a forgery verified")
	}
}

func TestSignaturesCoverExactBytes(t *testing.T) {
	key := protocol.GenerateKey()
	messages := []string{"", "a\nb", "a\r\nb", " a\nb ", "🦞"}
	for _, signed := range messages {
		sig := key.Sign([]byte(signed))
		for _, text := range spellings(sig[:]) {
			if got, err := protocol.ParseSignature(text); err != nil || got != sig {
				t.Errorf("ParseSignature(%q) = %v, %v", text, got, err)
			}
		}
		for _, shown := range messages {
			if got := key.Public().Verify([]byte(shown), sig); got != (shown == signed) {
				t.Errorf("signed %q, Verify(%q) = %v", signed, shown, got)
			}
		}
	}
}

func TestParsePrivateKey(t *testing.T) {
	key := protocol.GenerateKey()
	public, other := key.Public(), protocol.GenerateKey().Public()
	seed := must(base64.StdEncoding.DecodeString(strings.TrimPrefix(key.Encode(), "ed25519-private:")))

	good := append(spellings(seed), key.Encode()+"\n")
	for _, text := range append(good, spellings(append(seed, public[:]...))...) {
		if got, err := protocol.ParsePrivateKey(text); err != nil || got.Public() != public {
			t.Errorf("ParsePrivateKey(%q) gave another key, or %v", text, err)
		}
	}
	for _, text := range []string{"", public.String(), key.Encode()[:40], hex.EncodeToString(append(seed, other[:]...))} {
		if _, err := protocol.ParsePrivateKey(text); err == nil {
			t.Errorf("ParsePrivateKey(%q) succeeded", text)
		}
	}
}

func TestPrivateKeyIsNeverPrinted(t *testing.T) {
	type profile struct{ Shown, hidden protocol.PrivateKey }
	var held profile
	printed := func(key protocol.PrivateKey) string {
		held = profile{key, key}
		var out bytes.Buffer
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d"} {
			fmt.Fprintf(&out, verb+verb+verb, key, held, &held)
		}
		options := &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			if a.Key == slog.TimeKey {
				return slog.Attr{}
			}
			return a
		}}
		slog.New(slog.NewTextHandler(&out, options)).Info("keys", "key", key, "profile", held)
		slog.New(slog.NewJSONHandler(&out, options)).Info("keys", "key", key, "profile", held)
		return out.String()
	}
	var outputs [2]string
	for i := range outputs {
		outputs[i] = printed(protocol.GenerateKey())
	}
	if outputs[0] != outputs[1] {
		t.Errorf("the output depends on the key:\n%s\n%s", outputs[0], outputs[1])
	}
}

func FuzzParsePublicKey(f *testing.F) {
	f.Add(keyText)
	f.Add(keyHex)
	f.Fuzz(func(t *testing.T, text string) {
		if key, err := protocol.ParsePublicKey(text); err == nil && must(protocol.ParsePublicKey(key.String())) != key {
			t.Errorf("%q does not survive a round trip", text)
		}
	})
}

func FuzzParsePrivateKey(f *testing.F) {
	f.Add("ed25519-private:" + keyHex)
	f.Add(keyHex + keyHex)
	f.Fuzz(func(t *testing.T, text string) {
		key, err := protocol.ParsePrivateKey(text)
		if err == nil && !key.Public().Verify(nil, must(protocol.ParsePrivateKey(key.Encode())).Sign(nil)) {
			t.Errorf("%q does not survive a round trip", text)
		}
	})
}

func FuzzParseSignature(f *testing.F) {
	f.Add(keyHex + keyHex)
	f.Add(protocol.Signature{0xfb, 0xff}.String())
	f.Fuzz(func(t *testing.T, text string) {
		if sig, err := protocol.ParseSignature(text); err == nil && must(protocol.ParseSignature(sig.String())) != sig {
			t.Errorf("%q does not survive a round trip", text)
		}
	})
}
