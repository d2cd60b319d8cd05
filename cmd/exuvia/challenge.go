package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/profile"
)

func (c *cli) challengeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "challenge AGENT",
		Short: "Print a nonce with which an agent can prove who it is",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			challenge, err := api.IssueChallenge(ctx, args[0])
			if err != nil {
				return err
			}
			return c.show(challenge, func() {
				c.say("%s", challenge.Nonce)
				if isTerminal(os.Stdout) {
					c.hint("It works once, until %s. The agent runs: exuvia trust answer NONCE", when(challenge.ExpiresAt))
				}
			})
		}),
	}
}

func (c *cli) answerCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "answer NONCE",
		Short: "Print your signature of a challenge, for the verifier",
		Long: `Print your signature of a challenge, for the verifier. Whoever has it can pass as you once, so
answer only the party that you are dealing with.`,
		RunE: c.withProfile(func(_ context.Context, p *profile.Profile, args []string) error {
			if p.NextKey != nil {
				return errRotationCutShort
			}
			answer, err := client.AnswerChallenge(p.Key, args[0])
			if err != nil {
				return err
			}
			return c.show(answer, func() { c.say("%s", answer.Signature) })
		}),
	}
}

func (c *cli) confirmCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "confirm",
		Short: "Confirm that your identity is still in use, as verifiers want once a year",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			agent, err := api.ConfirmIdentity(ctx)
			if err != nil {
				return err
			}
			return c.show(agent, func() { c.say("The identity of %s is confirmed for 365 days.", agent.Fingerprint) })
		}),
	}
}
