package credentials

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A holder is not asked before it is given a credential, so these keep a stranger
// from burying its record, and any issuer from swelling its revocation list.
const (
	mostUnasked = 20
	mostInADay  = 1000
)

func (v *Vault) checkVolume(ctx context.Context, f *filing) error {
	now := v.DB.Now()
	issued := v.DB.Ent(ctx).Credential.Query().Where(credential.IssuerID(f.issuer.ID))
	today, err := issued.Clone().Where(credential.CreatedAtGT(now.Add(-day))).Count(ctx)
	if err != nil {
		return err
	}
	if today >= mostInADay {
		return fault.TooMuch("document", "an agent may issue %d credentials in 24 hours", mostInADay).Because("CREDENTIAL_RATE")
	}
	if f.Endorsement != nil {
		return nil // Those have stricter rules of their own.
	}
	unasked, err := issued.Where(credential.SubjectID(f.subject), credential.TypeNEQ(protocol.TypeEndorsement),
		credential.ExpiresAtGT(now), credential.Not(FromPrincipal)).Count(ctx)
	if err == nil && unasked >= mostUnasked {
		return fault.TooMuch("document", "this agent has %d unexpired credentials of yours; for more, it must accept you as a principal", unasked).
			Because("UNASKED_CREDENTIALS")
	}
	return err
}
