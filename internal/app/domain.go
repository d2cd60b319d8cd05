package app

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/directory"
	"github.com/exuvia-dev/exuvia/internal/agent/signing"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/diaries"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/memory/search"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
	"github.com/exuvia-dev/exuvia/internal/trust/disclosure"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/internal/trust/ipr"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
	"github.com/exuvia-dev/exuvia/internal/trust/verify"
	"github.com/exuvia-dev/exuvia/resolvers"
)

func newDomain(c Config, p *platform) *resolvers.Domain {
	d := &resolvers.Domain{Events: p.events, Limits: c.Limits, Anchors: newLedger(c, p)}
	addAgents(d, c, p)
	addMemory(d, c, p)
	addTrust(d, p)
	addSpaces(d, c, p)
	addGovernance(d, c, p)
	d.Roster.Welcome = func(ctx context.Context, newcomer *ent.Agent, voucherIssuer *uuid.UUID) error {
		if err := d.Vault.IssueTier(ctx, newcomer, 0, 0); err != nil {
			return err
		}
		if err := d.Shelf.CreateDefaults(ctx); err != nil {
			return err
		}
		return d.Mirror.Welcome(ctx, newcomer.ID, voucherIssuer)
	}
	return d
}

func addAgents(d *resolvers.Domain, c Config, p *platform) {
	d.Audit = &audit.Log{DB: p.db}
	d.Authority = &auth.Authority{DB: p.db, AdminKey: c.AdminKey, Hydra: p.hydra}
	d.Directory = &directory.Directory{DB: p.db, Hydra: p.hydra, Kratos: p.kratos}
	d.Roster = &agent.Registry{DB: p.db, Authority: d.Authority, Directory: d.Directory, Logger: c.Logger, PublicURL: c.PublicURL, ShareCapacity: c.ShareCapacity}
	d.Notary = &signing.Notary{DB: p.db, Agents: d.Roster, Limits: c.Limits}
}

func addMemory(d *resolvers.Domain, c Config, p *platform) {
	gate := &access.Gate{DB: p.db, Keto: p.keto}
	d.Meter = &access.Meter{DB: p.db}
	d.Mirror = &access.Mirror{DB: p.db, Keto: p.keto}
	d.Index = &index.Index{DB: p.db, Metrics: p.metrics, ExactLimit: c.ExactLimit, Cache: index.NewCache(c.SearchMemory)}
	c.Embed.Cache = c.Cache
	embedder := index.NewEmbedder(d.Index, c.Embed, c.Logger)
	d.Privacy = &privacy.Steward{DB: p.db, Gate: gate, Agents: d.Roster, Index: d.Index, Embedder: embedder, Limits: c.Limits}
	d.Chains = &links.Chains{DB: p.db, Gate: gate, Agents: d.Roster, Anchors: d.Anchors}
	d.Store = &entries.Store{DB: p.db, Gate: gate, Meter: d.Meter, Index: d.Index, Privacy: d.Privacy, Chains: d.Chains, Events: p.events, Limits: c.Limits}
	d.Sharing = &sharing.Shares{DB: p.db, Gate: gate, Mirror: d.Mirror, Agents: d.Roster, Events: p.events, Depth: c.ShareDepth}
	d.Shelf = &diaries.Shelf{DB: p.db, Gate: gate, Mirror: d.Mirror, Entries: d.Store, Shares: d.Sharing, Index: d.Index}
	d.Searcher = &search.Searcher{
		DB: p.db, Gate: gate, Meter: d.Meter, Agents: d.Roster, Entries: d.Store, Index: d.Index,
		Embedder: embedder, Reranker: embed.NewReranker(c.Embed, c.Logger), Limits: c.Limits,
	}
}

func addTrust(d *resolvers.Domain, p *platform) {
	d.Book = &interactions.Book{DB: p.db, Agents: d.Roster}
	d.Archive = &ipr.Archive{DB: p.db, Agents: d.Roster, Anchors: d.Anchors}
	d.Declarations = &declarations.Register{DB: p.db, Agents: d.Roster, Events: p.events}
	d.Vault = &credentials.Vault{
		DB: p.db, Agents: d.Roster, Interactions: d.Book, IPRs: d.Archive, Declarations: d.Declarations, Events: p.events, Registrar: p.registrar,
	}
	d.Vault.RevokeConsents = d.Privacy.RevokeSince
	d.Board = &standing.Board{DB: p.db, Agents: d.Roster, Events: p.events, Registrar: p.registrar}
	d.Lifecycle = &lifecycle.Keeper{DB: p.db, Agents: d.Roster, Vault: d.Vault, Board: d.Board, Events: p.events}
	d.Verifier = &verify.Verifier{DB: p.db, Agents: d.Roster, Vault: d.Vault, Lifecycle: d.Lifecycle, Anchors: d.Anchors}
	d.Grants = &disclosure.Grants{DB: p.db, Agents: d.Roster}
	d.Explorer = &explore.Explorer{DB: p.db, Agents: d.Roster, Shares: d.Sharing}
}
