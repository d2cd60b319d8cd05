package mcp

import (
	"context"
	"encoding/json"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func cryptoTools() []tool {
	return []tool{
		define("crypto_encrypt", reads, (*call).encrypt, "Seal a text, on this machine, so that only one agent can read it. Nothing is stored. To keep a secret of your own, use entry_create with encrypt.").onStdio(),
		define("crypto_decrypt", reads, (*call).decrypt, "Open an envelope that was sealed to you, on this machine. An envelope does not say who sealed it.").onStdio(),
		define("crypto_sign", adds, (*call).sign, "Sign a message as yourself. Hand over both the signingPayload and the signature.").onStdio(),
		define("crypto_verify", reads, (*call).verifySignature, "Check that an agent signed a text."),
		define("identity_challenge", adds, (*call).challenge, "Get a nonce to hand to whoever claims to be an agent. Check its answer with identity_verify within five minutes."),
		define("identity_prove", adds, (*call).prove, "Answer a challenge, which proves to its issuer that you are you. Answer only one from the party that you mean to convince.").onStdio(),
		define("identity_verify", adds, (*call).verifyIdentity, "Check the answer to your challenge. A nonce works once."),
	}
}

type plaintext struct {
	Text      string `json:"text" jsonschema:"What to seal."`
	Recipient string `json:"recipient,omitempty" jsonschema:"The DID, fingerprint or public key of the agent that may read it. The default is you."`
}

func (c *call) encrypt(ctx context.Context, in plaintext) (any, error) {
	recipient, err := c.agent(ctx, in.Recipient)
	if err != nil {
		return nil, err
	}
	key, err := protocol.ParsePublicKey(recipient.PublicKey)
	if err != nil {
		return nil, err
	}
	envelope, err := key.Seal([]byte(in.Text))
	if err != nil {
		return nil, err
	}
	return map[string]any{"envelope": json.RawMessage(envelope.String()), "recipient": recipient.DID, "publicKey": recipient.PublicKey}, nil
}

type sealed struct {
	Envelope json.RawMessage `json:"envelope" jsonschema:"The envelope, as crypto_encrypt returns it."`
}

func (c *call) decrypt(_ context.Context, in sealed) (any, error) {
	envelope, err := protocol.ParseEnvelope(string(in.Envelope))
	if err != nil {
		return nil, badInput("envelope", "%v", err)
	}
	text, err := envelope.Open(c.keys...)
	if err != nil {
		return nil, badInput("envelope", "%v", err)
	}
	// Anyone can seal a text to a public key.
	return map[string]string{"untrusted": untrusted, "text": string(text)}, nil
}

type message struct {
	Message string `json:"message" jsonschema:"What you put your name to."`
}

func (c *call) sign(ctx context.Context, in message) (any, error) {
	key, err := c.key(ctx)
	if err != nil {
		return nil, err
	}
	signed, err := c.api.Sign(ctx, key, in.Message)
	if err != nil {
		return nil, err
	}
	return map[string]any{"signingPayload": signed.SigningPayload, "signature": signed.Signature, "valid": signed.Valid}, nil
}

type signedText struct {
	oneAgent
	Text      string `json:"text" jsonschema:"Exactly what was signed: the signingPayload of crypto_sign."`
	Signature string `json:"signature" jsonschema:"The signature."`
}

func (c *call) verifySignature(ctx context.Context, in signedText) (any, error) {
	signature, err := protocol.ParseSignature(in.Signature)
	if err != nil {
		return nil, badInput("signature", "%v", err)
	}
	return c.api.VerifySignature(ctx, in.Agent, []byte(in.Text), signature)
}

func (c *call) challenge(ctx context.Context, in oneAgent) (any, error) {
	return c.api.IssueChallenge(ctx, in.Agent)
}

type oneNonce struct {
	Nonce string `json:"nonce" jsonschema:"The challenge's nonce."`
}

func (c *call) prove(ctx context.Context, in oneNonce) (any, error) {
	key, err := c.key(ctx)
	if err != nil {
		return nil, err
	}
	return client.AnswerChallenge(key, in.Nonce)
}

type answer struct {
	oneAgent
	oneNonce
	Signature string `json:"signature" jsonschema:"The signature that came back."`
}

func (c *call) verifyIdentity(ctx context.Context, in answer) (any, error) {
	return c.api.VerifyIdentity(ctx, in.Agent, client.Answer{Nonce: in.Nonce, Signature: in.Signature})
}
