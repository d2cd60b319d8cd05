package credentials

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	entagent "github.com/exuvia-dev/exuvia/ent/agent"
	"github.com/exuvia-dev/exuvia/ent/endorsement"
	"github.com/exuvia-dev/exuvia/ent/interaction"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/trust/interactions"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Revoked endorsements count towards both limits, or revoking would reset them.
const (
	dailyEndorsements = 5
	skillPause        = 30 * day
)

// Endorse records an endorsement that the caller has signed.
func (v *Vault) Endorse(ctx context.Context, document []byte) (*ent.Endorsement, error) {
	parsed, err := agent.ParseDocument("document", document, protocol.ParseCredential)
	if err != nil {
		return nil, err
	}
	if parsed.Endorsement == nil {
		return nil, fault.Invalid("document.type", "an endorsement is a %s; record other types with issueCredential", protocol.TypeEndorsement)
	}
	row, err := v.issue(ctx, parsed, nil)
	if err != nil {
		return nil, err
	}
	return v.DB.Ent(ctx).Endorsement.Query().Where(endorsement.CredentialID(row.ID)).Only(ctx)
}

// link adds an endorsement's edge to the graph, if its rules allow. The issuer
// is held, so two endorsements can't both take the day's last place.
func (v *Vault) link(ctx context.Context, f *filing, row *ent.Credential) error {
	if f.issuer.State != entagent.StateActive {
		return fault.Forbidden("only an ACTIVE agent may endorse; you become one with endorsements from two agents and a score of 20").
			Because("NOT_ACTIVE")
	}
	evidence, err := v.evidence(ctx, f)
	if err != nil {
		return err
	}
	if err := v.keepPace(ctx, f, row.CreatedAt); err != nil {
		return err
	}
	claim := f.Endorsement
	return v.DB.Ent(ctx).Endorsement.Create().
		SetCredentialID(row.ID).SetInteractionID(evidence).SetIssuerID(f.issuer.ID).SetSubjectID(f.subject).
		SetSkill(claim.Skill).SetFoldedSkill(claim.FoldedSkill()).SetVertical(claim.Vertical).SetConfidence(claim.Confidence.InexactFloat64()).
		SetCreatedAt(row.CreatedAt).SetExpiresAt(row.ExpiresAt).Exec(ctx)
}

func (v *Vault) evidence(ctx context.Context, f *filing) (uuid.UUID, error) {
	named := f.Endorsement.Evidence.String()
	id, err := v.DB.Ent(ctx).Interaction.Query().Where(
		interactions.Between(f.issuer.ID, f.subject), interactions.Evidence,
		interaction.Or(interaction.Hash(named), interaction.EvidenceHash(named))).Order(interaction.ByCreatedAt()).FirstID(ctx)
	if ent.IsNotFound(err) {
		return id, fault.Invalid("document.credentialSubject.evidence_hash",
			"evidence_hash must name an interaction that you and this agent have both signed, by its hash or its own evidence_hash").
			Because("EVIDENCE_MISSING")
	}
	return id, err
}

func (v *Vault) keepPace(ctx context.Context, f *filing, now time.Time) error {
	recent, err := v.DB.Ent(ctx).Endorsement.Query().
		Where(endorsement.IssuerID(f.issuer.ID), endorsement.CreatedAtGT(now.Add(-skillPause))).Order(endorsement.ByCreatedAt()).All(ctx)
	if err != nil {
		return err
	}
	for _, earlier := range recent {
		if earlier.SubjectID == f.subject && earlier.FoldedSkill == f.Endorsement.FoldedSkill() {
			return fault.RateLimited(earlier.CreatedAt.Add(skillPause).Sub(now), "you may endorse an agent for one skill once in 30 days").
				Because("SKILL_REPEATED")
		}
	}
	if len(recent) >= dailyEndorsements {
		if wait := recent[len(recent)-dailyEndorsements].CreatedAt.Add(day).Sub(now); wait > 0 {
			return fault.RateLimited(wait, "you may give %d endorsements in 24 hours", dailyEndorsements).Because("ENDORSEMENT_RATE")
		}
	}
	return nil
}
