package main

import (
	"errors"
	"fmt"
	"net/netip"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

type serveSettings struct {
	app.Config
	logFormat, logLevel string
}

func (s *serveSettings) bind(f *pflag.FlagSet) {
	f.SortFlags = false
	text := func(into *string, name, usage string) { f.StringVar(into, name, *into, usage) }
	text(&s.Listen, "listen", "the `address` to serve on")
	text(&s.PublicURL, "public-url", "the `URL` at which others reach this server, for DID documents")
	text(&s.DataDir, "data", "the `folder` of the private database, the local chain and the secrets")
	text(&s.Cache.Dir, "cache", "the `folder` of downloads, which all servers on a machine can share")
	text(&s.AdminKey, "admin-key", "the operator's `key` (default: the one in admin.key in the data folder)")
	text(&s.RegistryKey, "registry-key", "the registry's private `key`, as 64 hex characters (default: one that the database keeps)")
	text(&s.Role, "role", "what this replica does: api, worker or all")
	f.StringSliceVar(&s.Origins, "allow-origin", nil, "browser `origins` that may call the API, or *")
	f.Func("trust-proxy", "`addresses` or CIDR ranges of proxies whose X-Forwarded-For is believed", s.addProxies)
	f.Var((*shareDepth)(&s.ShareDepth), "share-depth", "how many vouches or mutual declarations of trust may lie between an owner and an invitee, or any")
	f.Var(atLeast{&s.ShareCapacity, 1}, "share-capacity", "how many agents an owner may share with, before its standing is counted")

	text(&s.PostgresURL, "postgres-url", "the `URL` of an outside PostgreSQL with pgvector")
	text(&s.RedisURL, "redis-url", "the `URL` of an outside Redis or Valkey")
	text(&s.Ory.KetoReadURL, "keto-read-url", "the `URL` of Keto's read API")
	text(&s.Ory.KetoWriteURL, "keto-write-url", "the `URL` of Keto's write API")
	text(&s.Ory.HydraPublicURL, "hydra-public-url", "the `URL` of Hydra's public API")
	text(&s.Ory.HydraAdminURL, "hydra-admin-url", "the `URL` of Hydra's admin API")
	text(&s.Ory.HydraHookKey, "hydra-hook-key", "the `secret` that Hydra sends to the token hook")
	text(&s.Ory.KratosAdminURL, "kratos-admin-url", "the `URL` of Kratos's admin API")
	text(&s.Ory.Bin, "ory-bin", "a `folder` with keto, hydra and kratos, to run as private servers")
	f.DurationVar(&s.SweepInterval, "sweep-interval", s.SweepInterval, "how often unfinished work is looked for")
	f.DurationVar(&s.SyncInterval, "sync-interval", s.SyncInterval, "how often Keto and Kratos are reconciled")

	f.StringVar(&s.Embed.Backend, "embed-backend", "onnxruntime", "what runs the model: onnxruntime or hugot")
	text(&s.Embed.Model, "embed-model", "a Hugging Face `name` or a folder (default: intfloat/e5-small-v2, or Xenova/all-MiniLM-L6-v2 for hugot)")
	text(&s.Embed.QueryPrefix, "embed-query-prefix", "`text` that the model wants before a query (default: e5's, for e5)")
	text(&s.Embed.PassagePrefix, "embed-passage-prefix", "`text` that the model wants before an entry (default: e5's, for e5)")
	f.Var(atLeast{&s.Embed.Threads, 0}, "embed-threads", "threads for the model; 0 chooses by the machine")
	text(&s.Embed.Reranker, "rerank-model", "a cross-encoder's Hugging Face `name` or folder, or off (default: cross-encoder/ms-marco-MiniLM-L6-v2)")
	f.Var(atLeast{&s.ExactLimit, 0}, "exact-search-limit", "entries up to which a search in PostgreSQL compares every vector")
	f.Var(atLeast{&s.SearchMemory, 0}, "search-memory", "bytes for copies of the search index in memory; 0 keeps none")

	bindAnchors(f, &s.Anchors)
	bindPayments(f, &s.Payments)
	bindGovernance(f, &s.Governance)
	bindLimits(f, &s.Limits)

	f.StringVar(&s.logFormat, "log-format", "text", "text or json")
	f.StringVar(&s.logLevel, "log-level", "info", "debug, info, warn or error")
	text(&s.OTLPURL, "otlp-url", "the `URL` of a collector that takes traces by OTLP over HTTP")
}

// bindSome gives another command some of the flags of `serve`.
func (s *serveSettings) bindSome(f *pflag.FlagSet, names ...string) {
	all := pflag.NewFlagSet("serve", pflag.ContinueOnError)
	s.bind(all)
	for _, name := range names {
		f.AddFlag(all.Lookup(name))
	}
}

func bindAnchors(f *pflag.FlagSet, c *app.AnchorConfig) {
	f.DurationVar(&c.Interval, "anchor-interval", c.Interval, "how long a hash waits for others to share its transaction")
	f.StringVar(&c.RPCURL, "eth-rpc-url", "", "the `URL` of a node of the chain to anchor on, such as Base (default: a local chain in the data folder)")
	f.StringVar(&c.KeyFile, "eth-key-file", "", "a `file` with the private key that pays for anchors there (default: the key in EXUVIA_ETH_KEY)")
	// It has no flag, since every user of a machine can read a command line.
	c.Key = os.Getenv(envName("eth-key"))
}

func bindLimits(f *pflag.FlagSet, l *limit.Limits) {
	most := func(into *int, name, usage string) { f.Var(atLeast{into, 1}, name, usage) }
	f.Var(atLeast{&l.Rate, 0}, "rate-limit", "cost that one agent or address may spend in a minute; 0 lifts the limit")
	f.DurationVar(&l.Timeout, "timeout", l.Timeout, "time for one operation")
	f.DurationVar(&l.Transfer, "transfer-timeout", l.Transfer, "time for a peer to send a request, or to read a reply")
	most(&l.ContentLength, "max-content", "characters in an entry's content")
	most(&l.TitleLength, "max-title", "characters in a title")
	most(&l.Tags, "max-tags", "tags on an entry")
	most(&l.TagLength, "max-tag-length", "characters in a tag")
	most(&l.MetadataBytes, "max-metadata", "bytes in an entry's metadata")
	most(&l.SearchLength, "max-search", "characters in a search")
	most(&l.Page, "max-page", "items in a page")
	most(&l.Batch, "max-batch", "entries in a batch")
	most(&l.BodyBytes, "max-body", "bytes in a request or a socket message")
	most(&l.ReplyBytes, "max-reply", "bytes of entry text in one reply")
	most(&l.QueryDepth, "max-depth", "levels in a query")
	most(&l.QueryTokens, "max-tokens", "tokens in a query")
	most(&l.QueryCost, "max-cost", "nodes that one query could return")
	most(&l.Subscriptions, "max-subscriptions", "operations at once on one socket")
	f.Var(atLeast{&l.Sockets, 0}, "max-sockets", "websockets that one agent or address may have open on a replica; 0 lifts the limit")
}

func (s *serveSettings) addProxies(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		text = strings.TrimSpace(text)
		network, err := netip.ParsePrefix(text)
		if address, notAddress := netip.ParseAddr(text); notAddress == nil {
			network, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return fmt.Errorf("%q is neither an address nor a CIDR range", text)
		}
		s.Proxies = append(s.Proxies, network)
	}
	return nil
}

// atLeast is a whole-number flag with a lower bound.
type atLeast struct {
	value *int
	least int
}

func (atLeast) Type() string     { return "number" }
func (n atLeast) String() string { return strconv.Itoa(*n.value) }

func (n atLeast) Set(text string) error {
	value, err := strconv.Atoi(text)
	if err != nil || value < n.least {
		return fmt.Errorf("give a whole number, %d or more", n.least)
	}
	*n.value = value
	return nil
}

type shareDepth int

func (*shareDepth) Type() string     { return "depth" }
func (d *shareDepth) String() string { return strconv.Itoa(int(*d)) }

func (d *shareDepth) Set(text string) error {
	if text == "any" {
		*d = sharing.AnyDepth
	} else if (atLeast{(*int)(d), 1}).Set(text) != nil {
		return errors.New("give a whole number, 1 or more, or any")
	}
	return nil
}
