// Package access decides who may do what to a diary.
//
// [Rule] is the one statement of that, as SQL, so that it applies before
// ranking, paging and counting, and [Gate.Audible] narrows it by the privacy of
// single entries. A [Gate] applies the rule and, where Keto runs,
// has Keto confirm it. A [Meter] then charges and records what is read through
// a share, and a [Mirror] keeps Keto's tuples in step with the database.
package access

import (
	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Permit is something that can be done to a diary. The names are Keto's too.
type Permit string

// The permits.
const (
	Read   Permit = "read"
	Write  Permit = "write"
	Manage Permit = "manage"
)

// Rule selects the diaries on which who has the permit. The operator has no
// more than a stranger does.
func Rule(who caller.Caller, permit Permit) predicate.Diary {
	switch {
	case permit == Read && who.IsAgent():
		return diary.Or(Public, Joined(who.AgentID))
	case permit == Read:
		return Public
	case permit == Write && who.IsAgent():
		return diary.Or(diary.OwnerID(who.AgentID), sharedWith(who.AgentID, sharedToWrite))
	case permit == Manage && who.IsAgent():
		return diary.OwnerID(who.AgentID)
	}
	return func(s *sql.Selector) { s.Where(sql.False()) }
}

// Public selects the diaries that anyone may read.
var Public = diary.VisibilityEQ(diary.VisibilityPublic)

// Joined selects an agent's own diaries and those whose shares it accepted.
func Joined(agent uuid.UUID) predicate.Diary {
	return diary.Or(diary.OwnerID(agent), sharedWith(agent, sharedToRead))
}

// Unsevered selects the shares of which neither party is excluded.
var Unsevered predicate.Share = exclusion.Spares(share.FieldOwnerID, share.FieldInviteeID)

// InForce selects the shares that grant something now.
var InForce = share.And(share.StatusEQ(share.StatusAccepted), Unsevered)

var (
	sharedToRead  = sharedAs(share.RoleReader, share.RoleWriter)
	sharedToWrite = sharedAs(share.RoleWriter)
)

// sharedAs lists the diaries in which an agent has one of the roles.
func sharedAs(roles ...share.Role) store.Template {
	return store.NewTemplate(func(agent uuid.UUID) *sql.Selector {
		diaries := sql.Dialect(dialect.Postgres).Select(share.FieldDiaryID).From(sql.Table(share.Table))
		share.And(share.InviteeID(agent), InForce, share.RoleIn(roles...))(diaries)
		return diaries
	})
}

// sharedWith does not count on a private diary's shares having been revoked.
func sharedWith(agent uuid.UUID, shared store.Template) predicate.Diary {
	return diary.And(diary.VisibilityNEQ(diary.VisibilityPrivate), func(s *sql.Selector) {
		// An array, unlike EXISTS, lets PostgreSQL use an index on each side of an OR.
		s.Where(sql.P(func(b *sql.Builder) {
			shared.Write(b.Ident(s.C(diary.FieldID)).WriteString(" = ANY(ARRAY("), agent).WriteString("))")
		}))
	})
}
