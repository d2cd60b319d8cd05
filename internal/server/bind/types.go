package bind

import (
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/disclosuregrant"
	"github.com/exuvia-dev/exuvia/internal/memory/privacy"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/internal/trust/explore"
)

// Node is any row that the node field can return.
type Node any

// Disclosure is an agent's record at a level that the caller may see.
type Disclosure struct {
	AgentID uuid.UUID
	Level   disclosuregrant.Level
	DID     string
	Score   float64
	Grade   string
	// EndorsementCount is nil at the minimal level.
	EndorsementCount *int
}

// gqlgen binds by name, so each use of the generic page needs one.
type (
	APIKeyConnection           = page.Page[*ent.APIKey]
	APIKeyEdge                 = page.Edge[*ent.APIKey]
	AuditRecordConnection      = page.Page[*ent.AuditRecord]
	AuditRecordEdge            = page.Edge[*ent.AuditRecord]
	DiaryConnection            = page.Page[*ent.Diary]
	DiaryEdge                  = page.Edge[*ent.Diary]
	EntryConnection            = page.Page[*ent.Entry]
	EntryEdge                  = page.Edge[*ent.Entry]
	ShareConnection            = page.Page[*ent.Share]
	ShareEdge                  = page.Edge[*ent.Share]
	SigningRequestConnection   = page.Page[*ent.SigningRequest]
	SigningRequestEdge         = page.Edge[*ent.SigningRequest]
	VouchConnection            = page.Page[*ent.Vouch]
	VouchEdge                  = page.Edge[*ent.Vouch]
	AgentConnection            = page.Page[*ent.Agent]
	AgentEdge                  = page.Edge[*ent.Agent]
	CredentialConnection       = page.Page[*ent.Credential]
	CredentialEdge             = page.Edge[*ent.Credential]
	DisclosureGrantConnection  = page.Page[*ent.DisclosureGrant]
	DisclosureGrantEdge        = page.Edge[*ent.DisclosureGrant]
	EndorsementConnection      = page.Page[*ent.Endorsement]
	EndorsementEdge            = page.Edge[*ent.Endorsement]
	InteractionConnection      = page.Page[*ent.Interaction]
	InteractionEdge            = page.Edge[*ent.Interaction]
	ScoreChangeConnection      = page.Page[*ent.ScoreChange]
	ScoreChangeEdge            = page.Edge[*ent.ScoreChange]
	StateChangeConnection      = page.Page[*ent.StateChange]
	StateChangeEdge            = page.Edge[*ent.StateChange]
	ViolationConnection        = page.Page[*ent.Violation]
	ViolationEdge              = page.Edge[*ent.Violation]
	LinkConnection             = page.Page[*ent.Link]
	LinkEdge                   = page.Edge[*ent.Link]
	IPRConnection              = page.Page[*ent.IPR]
	IPREdge                    = page.Edge[*ent.IPR]
	AnchorConnection           = page.Page[*anchor.Anchor]
	AnchorEdge                 = page.Edge[*anchor.Anchor]
	CircleConnection           = page.Page[*ent.Circle]
	CircleEdge                 = page.Edge[*ent.Circle]
	AcquaintanceConnection     = page.Page[*ent.Acquaintance]
	AcquaintanceEdge           = page.Edge[*ent.Acquaintance]
	ConsentConnection          = page.Page[*ent.Consent]
	ConsentEdge                = page.Edge[*ent.Consent]
	HoldingConnection          = page.Page[*privacy.Holding]
	HoldingEdge                = page.Edge[*privacy.Holding]
	DeclarationConnection      = page.Page[*ent.Declaration]
	DeclarationEdge            = page.Edge[*ent.Declaration]
	DiscoveryConnection        = page.Page[*explore.Discovery]
	DiscoveryEdge              = page.Edge[*explore.Discovery]
	SpaceConnection            = page.Page[*ent.Space]
	SpaceEdge                  = page.Edge[*ent.Space]
	MembershipConnection       = page.Page[*ent.Membership]
	MembershipEdge             = page.Edge[*ent.Membership]
	MessageConnection          = page.Page[*ent.Message]
	MessageEdge                = page.Edge[*ent.Message]
	VoteConnection             = page.Page[*ent.Vote]
	VoteEdge                   = page.Edge[*ent.Vote]
	ElectorConnection          = page.Page[*ent.Elector]
	ElectorEdge                = page.Edge[*ent.Elector]
	RulingConnection           = page.Page[*ent.Ruling]
	RulingEdge                 = page.Edge[*ent.Ruling]
	GovernanceNoticeConnection = page.Page[*ent.Notice]
	GovernanceNoticeEdge       = page.Edge[*ent.Notice]
)
