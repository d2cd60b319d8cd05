package app

import (
	"errors"
	"fmt"
	"log/slog"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// The roles of a replica.
const (
	RoleAll    = "all"
	RoleAPI    = "api"
	RoleWorker = "worker"
)

// Config is a server's settings. docs/configuration.md describes each under
// the name of its flag.
type Config struct {
	Role      string
	Listen    string
	PublicURL string
	DataDir   string
	Cache     local.Cache
	AdminKey  string
	// RegistryKey is optional. Without it the database keeps one.
	RegistryKey string
	Origins     []string
	Proxies     []netip.Prefix

	PostgresURL string
	RedisURL    string
	Ory         OryConfig
	OTLPURL     string
	Payments    PaymentConfig
	Anchors     AnchorConfig
	Governance  governance.Rules

	// Embed takes its cache from Cache.
	Embed         embed.Config
	ExactLimit    int
	SearchMemory  int
	ShareDepth    int
	ShareCapacity int
	SweepInterval time.Duration
	SyncInterval  time.Duration
	Limits        limit.Limits

	Logger *slog.Logger
	// Now is the clock of everything that expires.
	Now func() time.Time
}

// OryConfig says where Ory's servers are. Each of the three is optional.
type OryConfig struct {
	KetoReadURL, KetoWriteURL     string
	HydraPublicURL, HydraAdminURL string
	HydraHookKey                  string
	KratosAdminURL                string
	// Bin is a folder with all three programs, to run as children instead.
	Bin string
}

// Defaults returns the settings of a bare `exuvia serve`.
func Defaults() Config {
	return Config{
		Role:          RoleAll,
		Listen:        "127.0.0.1:8080",
		DataDir:       local.DefaultDataDir(),
		Cache:         local.Cache{Dir: local.DefaultCacheDir(), Bundle: local.BundleDir()},
		Payments:      defaultPayments(),
		Anchors:       AnchorConfig{Interval: time.Minute},
		Governance:    governance.DefaultRules(),
		ExactLimit:    10_000,
		SearchMemory:  256 << 20,
		ShareDepth:    1,
		ShareCapacity: 100,
		SweepInterval: 20 * time.Second,
		SyncInterval:  5 * time.Minute,
		Limits:        limit.Defaults(),
		Logger:        slog.Default(),
		Now:           time.Now,
	}
}

func (c Config) validate() error {
	switch {
	case c.Role != RoleAll && c.Role != RoleAPI && c.Role != RoleWorker:
		return fmt.Errorf("--role is %q; choose api, worker or all", c.Role)
	case c.Role != RoleAll && (c.PostgresURL == "" || c.RedisURL == ""):
		return fmt.Errorf("--role %s shares its work with other replicas, so it needs --postgres-url and --redis-url", c.Role)
	case c.SweepInterval <= 0 || c.SyncInterval <= 0 || c.Limits.Timeout <= 0 || c.Limits.Transfer <= 0:
		return errors.New("--sweep-interval, --sync-interval, --timeout and --transfer-timeout must be positive")
	case c.PublicURL != "" && !isWebURL(c.PublicURL):
		return errors.New("--public-url should read like https://exuvia.example")
	}
	for _, origin := range c.Origins {
		if origin != "*" && (!isWebURL(origin) || strings.Count(strings.TrimSuffix(origin, "/"), "/") != 2) {
			return fmt.Errorf("--allow-origin is %q; give a scheme and a host, as in https://app.example, or *", origin)
		}
	}
	return errors.Join(c.Ory.validate(c.Role), c.Payments.validate(), c.Anchors.validate(c.Role), c.Embed.Validate(), validateGovernance(c.Governance))
}

func (c OryConfig) validate(role string) error {
	switch {
	case c.Bin != "" && c.KetoReadURL+c.KetoWriteURL+c.HydraPublicURL+c.HydraAdminURL+c.KratosAdminURL != "":
		return errors.New("--ory-bin runs Keto, Hydra and Kratos itself; leave out their URLs")
	case c.Bin != "" && role == RoleWorker:
		return errors.New("--ory-bin needs a replica that serves Hydra's token hook; use --role api or all")
	case (c.KetoReadURL == "") != (c.KetoWriteURL == ""):
		return errors.New("give both --keto-read-url and --keto-write-url")
	case (c.HydraPublicURL == "") != (c.HydraAdminURL == ""):
		return errors.New("give both --hydra-public-url and --hydra-admin-url")
	case c.HydraPublicURL != "" && c.HydraHookKey == "" && role != RoleWorker:
		return errors.New("give --hydra-hook-key, the secret that Hydra sends to its token hook as X-Hook-Key")
	}
	return nil
}

func isWebURL(text string) bool {
	parsed, err := url.Parse(text)
	return err == nil && (parsed.Scheme == "http" || parsed.Scheme == "https") && parsed.Host != ""
}
