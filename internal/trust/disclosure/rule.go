// Package disclosure decides who may see an agent's credentials and
// interactions: the parties to them, and those whom the agent has chosen.
//
// The rule is SQL, like the one for diaries, so it applies before paging and
// counting on every path.
package disclosure

import (
	"context"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/ent/disclosuregrant"
	"github.com/exuvia-dev/exuvia/ent/interaction"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Credentials selects the credentials that the caller may see.
func Credentials(ctx context.Context, now time.Time) predicate.Credential {
	me := reader(ctx)
	// An endorsement's credential holds its comment, which takes the full level.
	current := credential.And(credential.RevokedAtIsNil(), credential.ExpiresAtGT(now), credential.TypeNEQ(protocol.TypeEndorsement))
	return credential.Or(
		credential.SubjectID(me),
		credential.IssuerID(me),
		presented(me, now, disclosuregrant.LevelFull),
		credential.And(current, presented(me, now, disclosuregrant.LevelStandard)),
	)
}

// Interactions selects the interactions that the caller may see.
func Interactions(ctx context.Context, now time.Time) predicate.Interaction {
	me := reader(ctx)
	return interaction.Or(interaction.FirstID(me), interaction.SecondID(me), func(s *sql.Selector) {
		grants := grantsTo(s, me, now, disclosuregrant.LevelFull)
		agent := grants.C(disclosuregrant.FieldAgentID)
		grants.Where(sql.Or(sql.ColumnsEQ(agent, s.C(interaction.FieldFirstID)), sql.ColumnsEQ(agent, s.C(interaction.FieldSecondID))))
		s.Where(sql.Exists(grants))
	})
}

// reader is the calling agent, or an id that no agent has if the caller may not
// read trust records at all.
func reader(ctx context.Context) uuid.UUID {
	who := caller.From(ctx)
	if who.Require(caller.TrustRead) != nil {
		return uuid.Nil
	}
	return who.AgentID
}

func presented(to uuid.UUID, now time.Time, level disclosuregrant.Level) predicate.Credential {
	return func(s *sql.Selector) {
		grants := grantsTo(s, to, now, level)
		chosen := grants.C(disclosuregrant.FieldCredentialIds)
		grants.Where(sql.ColumnsEQ(grants.C(disclosuregrant.FieldAgentID), s.C(credential.FieldSubjectID))).
			Where(sql.ExprP("(" + chosen + " IS NULL OR " + chosen + " @> to_jsonb(" + s.C(credential.FieldID) + "))"))
		s.Where(sql.Exists(grants))
	}
}

func grantsTo(outer *sql.Selector, verifier uuid.UUID, now time.Time, level disclosuregrant.Level) *sql.Selector {
	grants := sql.Dialect(outer.Dialect()).Select(disclosuregrant.FieldID).From(sql.Table(disclosuregrant.Table))
	disclosuregrant.And(heldBy(verifier, now), disclosuregrant.LevelEQ(level))(grants)
	return grants
}

// heldBy selects the grants that show a verifier something now.
func heldBy(verifier uuid.UUID, now time.Time) predicate.DisclosureGrant {
	return disclosuregrant.And(disclosuregrant.VerifierID(verifier), disclosuregrant.ExpiresAtGT(now),
		exclusion.Spares(disclosuregrant.FieldAgentID, disclosuregrant.FieldVerifierID))
}
