package main

import (
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/internal/server/mcp"
)

func (c *cli) mcpCommand() *cobra.Command {
	var (
		toolsets    []string
		printConfig bool
	)
	cmd := &cobra.Command{
		Use:   "mcp",
		Short: "Offer the agent's tools to an MCP host, on standard input and output",
		Long: `Offer the agent's tools to an MCP host, which starts this command itself. It holds the profile's
key, so it signs, encrypts and decrypts on this machine.

The toolsets diaries, search, sharing and trust are the default. The others are declarations, spaces,
privacy, governance, crypto and manage.`,
		Example: `  exuvia mcp --print-config
  exuvia mcp --toolsets default,privacy --print-config`,
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := mcp.CheckToolsets(toolsets); err != nil {
			return badInput("%v", err)
		}
		agent := c.followProfile()
		if _, err := agent(); err != nil {
			return err
		}
		if printConfig {
			return c.printHostConfig(toolsets)
		}
		return mcp.ServeStdio(cmd.Context(), agent, toolsets, slog.New(slog.NewTextHandler(os.Stderr, nil)))
	}
	cmd.Flags().StringSliceVar(&toolsets, "toolsets", nil, "the `names` of the toolsets to offer, or default, or all")
	cmd.Flags().BoolVar(&printConfig, "print-config", false, "print the configuration to paste into a host, and end")
	return cmd
}

// followProfile reads the profile at each call, since a host keeps this process running through
// rotations and recoveries. It keeps the client, and so its token, until the profile changes.
func (c *cli) followProfile() func() (mcp.Agent, error) {
	var (
		mu    sync.Mutex
		last  *profile.Profile
		agent mcp.Agent
	)
	return func() (mcp.Agent, error) {
		mu.Lock()
		defer mu.Unlock()
		p, err := c.loadProfile()
		if err == nil && c.apiKey == "" {
			err = c.checkRegistered(p)
		}
		if err != nil || agent.API != nil && reflect.DeepEqual(p, last) {
			return agent, err
		}
		api, err := c.newClient(p)
		if agent, last = (mcp.Agent{API: api}), p; p != nil {
			agent.Keys = p.Keys()
		}
		return agent, err
	}
}

func (c *cli) printHostConfig(toolsets []string) error {
	// A configuration of the profile would quietly have more scopes than the key.
	if c.apiKey != "" {
		return badInput("--print-config prints no secrets; leave out --api-key, and set EXUVIA_API_KEY in the host's env")
	}
	store, err := profile.Open(c.config, c.profile)
	if err != nil {
		return err
	}
	var flags []string
	for _, flag := range [][]string{{"--url", c.url}, {"--context", c.context}, {"--toolsets", strings.Join(toolsets, ",")}} {
		if flag[1] != "" {
			flags = append(flags, flag...)
		}
	}
	c.writeJSON(os.Stdout, c.hostConfig(store, flags...), "  ")
	return c.writeErr
}

// hostConfig spells out every path, since a host has neither the shell's PATH nor its variables.
func (c *cli) hostConfig(store profile.Store, flags ...string) any {
	command, err := os.Executable()
	if err != nil {
		command = "exuvia"
	}
	folder := filepath.Dir(store.Path)
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	args := append([]string{"mcp", "--config", folder, "--profile", c.profile}, flags...)
	type server struct {
		Command string   `json:"command"`
		Args    []string `json:"args"`
	}
	return map[string]map[string]server{"mcpServers": {"exuvia": {command, args}}}
}
