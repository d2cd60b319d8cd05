package credentials

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// TierRenewal is how long before its end a tier credential is renewed.
const TierRenewal = 7 * day

// TierTypes are the types of the tier credentials, by tier.
var TierTypes = []string{protocol.TypeTier0, protocol.TypeTier1}

// IsTier reports whether only the registry may issue this type.
func IsTier(credentialType string) bool { return slices.Contains(TierTypes, credentialType) }

// IssueTier has the registry sign a tier credential for an agent, in the
// context's transaction. It renews the agent's last one.
func (v *Vault) IssueTier(ctx context.Context, a *ent.Agent, tier int, score float64) error {
	signed, err := v.Registrar.Issue(protocol.CredentialDraft{
		ID: uuid.New().URN(), Type: TierTypes[tier], Subject: a.Did, IssuedAt: v.DB.Now(), Claims: protocol.TierClaims(tier, score),
	})
	if err != nil {
		return err
	}
	f := &filing{Credential: signed, subject: a.ID}
	last, err := store.Optional(v.DB.Ent(ctx).Credential.Query().
		Where(credential.SubjectID(a.ID), credential.TypeIn(TierTypes...)).Order(ent.Desc(credential.FieldCreatedAt, credential.FieldID)).First(ctx))
	if err != nil {
		return err
	}
	if last != nil {
		f.renews = &last.ID
	}
	_, err = v.file(ctx, f)
	return err
}
