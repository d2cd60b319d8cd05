package main

import (
	"context"
	"fmt"
	"net/netip"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// codeNotVerified tells a check that failed from one that could not be made.
const codeNotVerified client.Code = "NOT_VERIFIED"

// A check is the body of a command whose result is a verdict.
type check func(ctx context.Context, api *client.Client, args []string) (*client.Verdict, error)

// verifying runs a check, prints its verdict and fails unless it passed.
func (c *cli) verifying(do check) runFunc {
	return c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
		v, err := do(ctx, api, args)
		if err != nil {
			return err
		}
		err = c.show(v, func() {
			if v.Verified {
				c.say("Verified.")
				c.fields("Principal", v.Principal, "Warnings", strings.Join(v.Warnings, ", "))
			}
		})
		if err != nil || v.Verified {
			return err
		}
		message := fmt.Sprintf("not verified at the step %s (%s): %s", lower(v.FailedStep), v.Reason, safeLine(v.Message))
		return &client.Error{Code: codeNotVerified, Reason: v.Reason, Message: message}
	})
}

func (c *cli) verifyCommand() *cobra.Command {
	cmd := group("verify", "Check an agent, and fail with the step that it does not pass",
		c.verifyIdentityCommand(), c.verifyAuthorizationCommand(), c.verifyHistoryCommand(), c.verifyTransactionCommand())
	cmd.Example = `  nonce=$(exuvia trust challenge AGENT)
  signature=$(exuvia trust answer $nonce)    # The agent runs this one.
  exuvia trust verify identity AGENT --nonce $nonce --signature $signature`
	return cmd
}

func (c *cli) verifyIdentityCommand() *cobra.Command {
	var answer client.Answer
	cmd := &cobra.Command{
		Use:   "identity AGENT",
		Short: "Check that whoever answered a challenge holds the agent's key",
		RunE: c.verifying(func(ctx context.Context, api *client.Client, args []string) (*client.Verdict, error) {
			return api.VerifyIdentity(ctx, args[0], answer)
		}),
	}
	answerFlags(cmd, &answer)
	require(cmd, "nonce", "signature")
	return cmd
}

func answerFlags(cmd *cobra.Command, a *client.Answer) {
	cmd.Flags().StringVar(&a.Nonce, "nonce", "", `from "exuvia trust challenge"`)
	cmd.Flags().StringVar(&a.Signature, "signature", "", `from the agent's "exuvia trust answer"`)
}

func (c *cli) verifyHistoryCommand() *cobra.Command {
	least := new(1)
	cmd := &cobra.Command{
		Use:   "history AGENT",
		Short: "Check an agent's interactions, endorsements, violations and cluster",
		RunE: c.verifying(func(ctx context.Context, api *client.Client, args []string) (*client.Verdict, error) {
			return api.VerifyHistory(ctx, args[0], *least)
		}),
	}
	minInteractionsFlag(cmd, &least)
	return cmd
}

func minInteractionsFlag(cmd *cobra.Command, into **int) {
	countFlag(cmd, into, "min-interactions", "how many complete interactions it must have (default 1)")
}

func (c *cli) verifyAuthorizationCommand() *cobra.Command {
	var flags actionFlags
	cmd := &cobra.Command{
		Use:     "authorization AGENT PERMISSION",
		Short:   "Check that an agent may do something, but not that it is who is asking",
		Example: "  exuvia trust verify authorization 21FE-31DF-A154-A261 shopping:purchase --amount 19.99 --currency USDC",
		RunE: c.verifying(func(ctx context.Context, api *client.Client, args []string) (*client.Verdict, error) {
			question, err := flags.question(args)
			if err != nil {
				return nil, err
			}
			return api.VerifyAuthorization(ctx, question)
		}),
	}
	flags.add(cmd)
	return cmd
}

func (c *cli) verifyTransactionCommand() *cobra.Command {
	var (
		flags  actionFlags
		t      client.Transaction
		answer client.Answer
		dryRun bool
	)
	cmd := &cobra.Command{
		Use:   "transaction AGENT PERMISSION",
		Short: "Check identity, authorization, score, history and rate limits; a pass spends quota",
		RunE: c.verifying(func(ctx context.Context, api *client.Client, args []string) (_ *client.Verdict, err error) {
			if t.Authorization, err = flags.question(args); err != nil {
				return nil, err
			}
			if dryRun {
				return api.CheckTransaction(ctx, t)
			}
			if answer.Nonce == "" || answer.Signature == "" {
				return nil, badInput("give the --nonce and the --signature of a challenge, or --dry-run to check all but the agent's identity")
			}
			return api.VerifyTransaction(ctx, t, answer)
		}),
	}
	flags.add(cmd)
	answerFlags(cmd, &answer)
	scoreFlag(cmd, &t.MinScore, "min-score", "the least reference score")
	scoreFlag(cmd, &t.MinRootedScore, "min-rooted-score", "the least rooted score")
	minInteractionsFlag(cmd, &t.MinInteractions)
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "skip the challenge, and spend no quota")
	return cmd
}

// actionFlags describe what an agent means to do, and on whose word.
type actionFlags struct {
	action                protocol.Action
	credential, principal string
}

func (f *actionFlags) add(cmd *cobra.Command) {
	verticalFlag(cmd, &f.action.Vertical, "the action's domain (default: the permission's first part)")
	decimalFlag(cmd, &f.action.Amount, "amount", "what it costs")
	cmd.Flags().StringVar(&f.action.Currency, "currency", "", "the amount's currency")
	cmd.Flags().StringVar(&f.action.Country, "country", "", "where the agent acts, as a two-letter `code`")
	cmd.Flags().TextVar(&f.action.Address, "address", netip.Addr{}, "the `IP` address that it acts from")
	cmd.Flags().StringVar(&f.credential, "credential", "", "the `file` of a credential that it presents (default: try all that it holds)")
	cmd.Flags().StringVar(&f.principal, "principal", "", "accept only an authorization that leads back to this `agent`")
}

func (f *actionFlags) question(args []string) (a client.Authorization, err error) {
	a = client.Authorization{Agent: args[0], Action: f.action, Principal: f.principal}
	a.Action.Permission = args[1]
	if f.credential != "" {
		a.Credential, err = readDocument(f.credential)
	}
	return a, err
}
