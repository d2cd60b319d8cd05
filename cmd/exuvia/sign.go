package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (c *cli) signCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "sign [MESSAGE]",
		Short: "Sign a message, and have the server record it",
		Long: `Sign a message, given as the argument or on standard input. What is signed is the message, a
full stop and a nonce. Give others all three, to check with "exuvia signature verify".`,
		RunE: c.asSigner(c.sign),
	}
}

func (c *cli) sign(ctx context.Context, api *client.Client, key protocol.PrivateKey, args []string) error {
	message, err := c.textArgument(args, 0)
	if err != nil {
		return err
	}
	agent, err := api.Viewer(ctx)
	if err != nil {
		return err
	}
	signed, err := api.Sign(ctx, key, message)
	if err != nil {
		return err
	}
	if !signed.Valid {
		return refusal(client.CodeConflict, "the agent's key changed while signing; run this command again")
	}
	result := struct {
		*client.SigningRequest
		Agent string `json:"agent"`
	}{signed, agent.DID}
	return c.show(result, func() { c.fields("Agent", agent.Fingerprint, "Nonce", signed.Nonce, "Signature", signed.Signature) })
}

func (c *cli) signatureCommand() *cobra.Command {
	var nonce string
	verify := &cobra.Command{
		Use:   "verify AGENT SIGNATURE [MESSAGE]",
		Short: "Check that an agent signed a message, given as the argument or on standard input",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			signature, err := protocol.ParseSignature(args[1])
			if err != nil {
				return badInput("SIGNATURE: %v", err)
			}
			message, err := c.textArgument(args, 2)
			if err != nil {
				return err
			}
			if nonce != "" {
				message += "." + nonce
			}
			verdict, err := api.VerifySignature(ctx, args[0], []byte(message), signature)
			if err != nil {
				return err
			}
			return c.showVerdict(verdict)
		}),
	}
	verify.Flags().StringVar(&nonce, "nonce", "", "the nonce that \"exuvia sign\" printed")
	return group("signature", "Check signatures", verify)
}

func (c *cli) showVerdict(v *client.SignatureVerdict) error {
	err := c.show(v, func() {
		if v.Valid {
			c.say("Valid: signed by %s", v.PublicKey)
		}
	})
	if err != nil || v.Valid {
		return err
	}
	message := "not valid: the agent did not sign exactly this text; check --nonce, and any final line break"
	if v.Reason == "RETIRED_KEY" {
		message = "not valid: the key that signed is retired, and the server did not see the signature before that"
	}
	return &client.Error{Code: client.CodeBadUserInput, Field: "signature", Reason: v.Reason, Message: message}
}
