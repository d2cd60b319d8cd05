package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
)

// AnchorConfig says where and how often hashes are anchored.
type AnchorConfig struct {
	Interval time.Duration
	// RPCURL names a public chain. Without it anchors go to the local one.
	RPCURL string
	// The key that pays there is given either as it is or as a file.
	Key, KeyFile string
}

func (c AnchorConfig) validate(role string) error {
	switch keyed := c.Key != "" || c.KeyFile != ""; {
	case c.Interval < 0:
		return errors.New("--anchor-interval can't be negative")
	case c.Key != "" && c.KeyFile != "":
		return errors.New("give the chain key once, by --eth-key-file or by EXUVIA_ETH_KEY")
	case c.RPCURL == "" && keyed:
		return errors.New("a chain key needs --eth-rpc-url; the local chain makes its own")
	case c.RPCURL != "" && !keyed && role != RoleAPI:
		return errors.New("--eth-rpc-url needs the key of an account that pays for anchors; give --eth-key-file or set EXUVIA_ETH_KEY")
	}
	_, _, err := c.public()
	return err
}

// public returns as much of the public chain and its key as the settings name.
func (c AnchorConfig) public() (reader *chain.Reader, key *chain.Key, err error) {
	if c.KeyFile != "" {
		text, err := os.ReadFile(c.KeyFile)
		// The name is left out, because a key is easily given in its place.
		if err != nil {
			return nil, nil, fmt.Errorf("--eth-key-file can't be read: %w", errors.Unwrap(err))
		}
		c.Key = string(text)
	}
	if c.Key != "" || c.KeyFile != "" {
		if key, err = chain.ParseKey(c.Key); err != nil {
			return nil, nil, err
		}
	}
	if c.RPCURL != "" {
		reader, err = chain.Dial(c.RPCURL)
	}
	return reader, key, err
}

// connectChain asks nothing of a chain yet, so a server starts during its outage.
func (a *App) connectChain(ctx context.Context, p *platform) (err error) {
	c := a.Config
	p.localChain = &devnet.Folder{DB: p.db, Retired: c.Anchors.RPCURL != ""}
	// A replica that runs no jobs must not take the chain from one that does.
	if c.Role != RoleAPI {
		p.localChain.Dir = filepath.Join(c.DataDir, local.ChainFolder)
	}
	a.onClose(p.localChain.Close)
	p.publicChain, p.chainKey, err = c.Anchors.public()
	if p.chainKey != nil {
		c.Logger.InfoContext(ctx, "anchoring on a public chain", "account", p.chainKey.Address.Hex())
	}
	return err
}

func newLedger(c Config, p *platform) *anchor.Ledger {
	return &anchor.Ledger{DB: p.db, Logger: c.Logger, Interval: c.Anchors.Interval, Public: p.publicChain, Key: p.chainKey, Local: p.localChain}
}

func reportAnchors(p *platform, anchors *anchor.Ledger) {
	gauge := func(name, help string, read func(*anchor.Health) float64) {
		p.metrics.Poll(name, help, nil, func(ctx context.Context) (float64, error) {
			backlog, err := anchors.Backlog(ctx)
			if err != nil {
				return 0, err
			}
			return read(backlog), nil
		})
	}
	gauge("anchors_pending", "Hashes that are not anchored.", func(h *anchor.Health) float64 { return float64(h.PendingItems) })
	gauge("anchor_lag_seconds", "Age of the oldest hash that is not anchored.", func(h *anchor.Health) float64 {
		if h.OldestPendingAt == nil {
			return 0
		}
		return p.db.Now().Sub(*h.OldestPendingAt).Seconds()
	})
	if p.chainKey != nil {
		p.metrics.Poll("anchor_balance_wei", "What the account that pays for anchors holds.", nil, func(ctx context.Context) (float64, error) {
			balance, err := p.publicChain.Balance(ctx, p.chainKey.Address)
			if err != nil {
				return 0, err
			}
			wei, _ := balance.Float64()
			return wei, nil
		})
	}
}
