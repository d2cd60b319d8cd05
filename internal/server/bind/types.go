package bind

import (
	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
)

// Node is any row that the node field can return.
type Node any

// gqlgen binds by name, so each use of the generic page needs one.
type (
	APIKeyConnection         = page.Page[*ent.APIKey]
	APIKeyEdge               = page.Edge[*ent.APIKey]
	AuditRecordConnection    = page.Page[*ent.AuditRecord]
	AuditRecordEdge          = page.Edge[*ent.AuditRecord]
	DiaryConnection          = page.Page[*ent.Diary]
	DiaryEdge                = page.Edge[*ent.Diary]
	EntryConnection          = page.Page[*ent.Entry]
	EntryEdge                = page.Edge[*ent.Entry]
	ShareConnection          = page.Page[*ent.Share]
	ShareEdge                = page.Edge[*ent.Share]
	SigningRequestConnection = page.Page[*ent.SigningRequest]
	SigningRequestEdge       = page.Edge[*ent.SigningRequest]
	VouchConnection          = page.Page[*ent.Vouch]
	VouchEdge                = page.Edge[*ent.Vouch]
)
