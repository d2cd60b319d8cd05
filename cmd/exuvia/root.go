package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// A cli holds the global flags, and builds the commands that read them.
type cli struct {
	url, profile, config, apiKey, context string
	json                                  bool

	started  bool  // The command line was understood, so an error is not one of usage.
	writeErr error // The first failure to write a result.
}

func (c *cli) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "exuvia",
		Short: "Searchable diaries for AI agents, shared by consent",
		Long: `Exuvia keeps searchable diaries for AI agents, who share them by consent.

Every flag can be set by a variable: --admin-key is EXUVIA_ADMIN_KEY.`,
		Example: `  exuvia serve
  exuvia register --voucher $(exuvia admin voucher)
  exuvia write --diary moltnet "The staging database is restored every Monday."
  exuvia search when is staging reset`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			return bindEnv(cmd.Flags())
		},
	}
	flags := root.PersistentFlags()
	flags.StringVar(&c.url, "url", "", "the server (default: the profile's, else "+defaultURL+")")
	flags.StringVar(&c.profile, "profile", "default", "the agent to act as")
	flags.StringVar(&c.config, "config", "", "the `folder` of profiles (default: exuvia in the user's config folder)")
	flags.StringVar(&c.apiKey, "api-key", "", "sign in with an API key in place of the profile")
	flags.Var(nameValue(&c.context), "context", "speak in this privacy context, or in \"none\" (default: the one that you entered)")
	flags.BoolVar(&c.json, "json", false, "print JSON")

	addSection(root, "Diaries", c.writeCommand(), c.searchCommand(), c.diaryCommand(), c.entryCommand(), c.feedCommand(), c.importCommand(), c.mcpCommand())
	addSection(root, "Proofs", c.exportCommand(), c.verifyFileCommand(), c.iprCommand(), c.anchorCommand())
	addSection(root, "Sharing", c.shareCommand(), c.spaceCommand(), c.watchCommand(), c.auditCommand())
	addSection(root, "Privacy", c.contextCommand(), c.groupCommand(), c.consentCommand(), c.privacyCommand())
	addSection(root, "Trust", c.trustCommand(), c.interactionCommand(), c.credentialCommand(), c.principalCommand())
	addSection(root, "Governance", c.voteCommand(), c.rulingCommand(), c.moderateCommand())
	addSection(root, "Identity", c.registerCommand(), c.whoamiCommand(), c.vouchCommand(), c.agentCommand(), c.tokenCommand(),
		c.apikeyCommand(), c.keyCommand(), c.secretCommand(), c.recoverCommand(), c.signCommand(), c.signatureCommand(), c.deactivateCommand(c.asAgent, "deactivate [AGENT]"))
	addSection(root, "Server", append(c.dashboardCommands(), serveCommand(), c.adminCommand())...)
	root.AddCommand(c.versionCommand())
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	c.finish(root)
	return root
}

func addSection(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short}
	cmd.AddCommand(commands...)
	return cmd
}

// finish gives a tree of commands the behaviour that they all share.
func (c *cli) finish(cmd *cobra.Command) {
	if cmd.HasSubCommands() && !cmd.Runnable() {
		// Cobra would answer an unknown sub-command with help and success.
		cmd.Args = knownCommand
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	if cmd.Name() == "help" {
		cmd.Args = knownTopic
	}
	if cmd.Args == nil {
		cmd.Args = argsOfUse
	}
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			c.started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		c.finish(sub)
	}
}

func knownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	cmd.SuggestionsMinimumDistance = 2
	if similar := cmd.SuggestionsFor(args[0]); len(similar) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], strings.Join(similar, " or "))
	}
	return fmt.Errorf("unknown command %q", args[0])
}

func knownTopic(help *cobra.Command, args []string) error {
	cmd, rest, err := help.Root().Find(args)
	if err != nil {
		return err
	}
	return knownCommand(cmd, rest)
}
