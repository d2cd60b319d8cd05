// Package resolvers joins the GraphQL schema to the domain. A resolver only
// translates: the rules are in the domain and in the schema's directives.
package resolvers

import (
	"github.com/exuvia-dev/exuvia/graph"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/directory"
	"github.com/exuvia-dev/exuvia/internal/agent/signing"
	"github.com/exuvia-dev/exuvia/internal/community/governance"
	"github.com/exuvia-dev/exuvia/internal/community/spaces"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/diaries"
	"github.com/exuvia-dev/exuvia/internal/memory/entries"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/memory/search"
	"github.com/exuvia-dev/exuvia/internal/memory/sharing"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/credentials"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
	"github.com/exuvia-dev/exuvia/internal/trust/disclosure"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/internal/trust/ipr"
	"github.com/exuvia-dev/exuvia/internal/trust/lifecycle"
	"github.com/exuvia-dev/exuvia/internal/trust/standing"
	"github.com/exuvia-dev/exuvia/internal/trust/verify"
	"github.com/exuvia-dev/exuvia/jobs"
)

// Domain is all that the resolvers call.
type Domain struct {
	Roster    *agent.Registry
	Authority *auth.Authority
	Directory *directory.Directory
	Notary    *signing.Notary
	Audit     *audit.Log
	Shelf     *diaries.Shelf
	Store     *entries.Store
	Chains    *links.Chains
	Privacy   *privacy.Steward
	Searcher  *search.Searcher
	Sharing   *sharing.Shares
	Meter     *access.Meter
	Mirror    *access.Mirror
	Index     *index.Index
	Book      *interactions.Book
	Vault     *credentials.Vault
	Board     *standing.Board
	Lifecycle *lifecycle.Keeper
	Verifier  *verify.Verifier
	Grants    *disclosure.Grants
	Explorer  *explore.Explorer
	Archive   *ipr.Archive
	Anchors   *anchor.Ledger
	Events    *events.Log
	Limits    limit.Limits

	Declarations *declarations.Register
	Host         *spaces.Host
	Assembly     *governance.Assembly

	Monitor *jobs.Monitor
}

// New returns the resolvers of the whole schema.
func New(d *Domain) graph.ResolverRoot { return root{d} }

type (
	root         struct{ domain *Domain }
	query        struct{ *Domain }
	mutation     struct{ *Domain }
	subscription struct{ *Domain }
)

func (r root) Query() graph.QueryResolver               { return query{r.domain} }
func (r root) Mutation() graph.MutationResolver         { return mutation{r.domain} }
func (r root) Subscription() graph.SubscriptionResolver { return subscription{r.domain} }
