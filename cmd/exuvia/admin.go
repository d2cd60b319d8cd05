package main

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// An operator holds the flags of the admin commands.
type operator struct {
	*cli
	key, data string
}

func (c *cli) adminCommand() *cobra.Command {
	o := &operator{cli: c}
	cmd := group("admin", "Act as the server's operator", &cobra.Command{
		Use:     "voucher",
		Short:   "Print a voucher that no agent stands behind, as for the first agent",
		Example: "  exuvia register --voucher $(exuvia admin voucher)",
		RunE:    o.asOperator(c.issueVoucher),
	}, &cobra.Command{
		Use:   "sync",
		Short: "Make Keto, Kratos and Hydra agree with the database",
		RunE:  o.asOperator(c.syncOry),
	})
	cmd.AddCommand(o.anchorHealthCommand())
	cmd.AddCommand(o.seedCommand(), o.unseedCommand(), o.violationCommand(), o.reviewCommand(),
		o.suspendCommand(), o.reinstateCommand(), o.deactivateCommand(o.asOperator, "deactivate AGENT"))
	cmd.AddCommand(o.importMoltNetCommand(), o.backupCommand(), o.restoreCommand(), o.fetchCommand())
	o.addFlags(cmd)
	return cmd
}

func (o *operator) addFlags(cmd *cobra.Command) {
	cmd.PersistentFlags().StringVar(&o.key, "admin-key", "", "the operator's key (default: read from admin.key under --data)")
	cmd.PersistentFlags().StringVar(&o.data, "data", local.DefaultDataDir(), "the server's data `folder`")
}

func (o *operator) asOperator(do action) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		p, err := o.loadProfile()
		if err != nil {
			return err
		}
		server := o.serverURL(p)
		key, err := o.adminKey(server)
		if err != nil {
			return err
		}
		api, err := client.New(server, client.Options{AdminKey: key})
		if err != nil {
			return err
		}
		return do(cmd.Context(), api, args)
	}
}

func (o *operator) adminKey(server string) (string, error) {
	if key := strings.TrimSpace(o.key); key != "" {
		return key, nil
	}
	if o.url == "" && !isLoopback(server) {
		return "", badInput("the profile's server, %s, is not on this machine, so it is not sent this machine's admin key; give --url or --admin-key", server)
	}
	path := filepath.Join(o.data, local.AdminKeyFile)
	key, err := os.ReadFile(path) //nolint:gosec // The user names the folder.
	if errors.Is(err, os.ErrNotExist) {
		return "", refusal(client.CodeUnauthenticated, "there is no %s; start `exuvia serve`, name its folder with --data, or give --admin-key", path)
	}
	if err != nil {
		return "", fmt.Errorf("%w; run this as the server's user, or give --admin-key", err)
	}
	return strings.TrimSpace(string(key)), nil
}

func isLoopback(server string) bool {
	u, err := url.Parse(server)
	if err != nil {
		return false
	}
	addr, err := netip.ParseAddr(u.Hostname())
	return u.Hostname() == "localhost" || err == nil && addr.IsLoopback()
}

func (c *cli) syncOry(ctx context.Context, api *client.Client, _ []string) error {
	r, err := api.Sync(ctx)
	if err != nil {
		return err
	}
	return c.show(r, func() {
		c.fields("Tuples added", strconv.Itoa(r.TuplesAdded), "Tuples removed", strconv.Itoa(r.TuplesRemoved),
			"Identities checked", strconv.Itoa(r.IdentitiesChecked), "Leftovers cleared", strconv.Itoa(r.LeftoversCleared))
	})
}
