package credentials

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Recorded reports whether the caller has already issued this credential here.
func (v *Vault) Recorded(ctx context.Context, document []byte) (bool, error) {
	parsed, err := agent.ParseDocument("document", document, protocol.ParseCredential)
	if err != nil {
		return false, err
	}
	return v.DB.Ent(ctx).Credential.Query().
		Where(credential.Hash(parsed.Hash().String()), credential.IssuerID(caller.From(ctx).AgentID)).Exist(ctx)
}

// IssueOnce is [Vault.Issue] for a caller that must know whether the credential
// is new. Of several calls at once, one says that it is.
func (v *Vault) IssueOnce(ctx context.Context, document []byte, renews *uuid.UUID) (row *ent.Credential, fresh bool, err error) {
	err = v.DB.Tx(ctx, func(ctx context.Context) error {
		if err := v.DB.Lock(ctx, "issue:"+caller.From(ctx).AgentID.String()); err != nil {
			return err
		}
		recorded, err := v.Recorded(ctx, document)
		if err != nil {
			return err
		}
		fresh = !recorded
		row, err = v.Issue(ctx, document, renews)
		return err
	})
	return row, fresh, err
}
