package credentials

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/credential"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/events"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	noticeEvent  = "credential.notice"
	noticePeriod = 14 * day
	upkeepBatch  = 500
)

// NoticeKind says what became of a credential.
type NoticeKind string

// The kinds of notice.
const (
	NoticeIssued           NoticeKind = "ISSUED"
	NoticeExpiring         NoticeKind = "EXPIRING"
	NoticeRenewalRequested NoticeKind = "RENEWAL_REQUESTED"
	NoticeExpired          NoticeKind = "EXPIRED"
	NoticeRevoked          NoticeKind = "REVOKED"
	NoticePolicyBreached   NoticeKind = "POLICY_BREACHED"
	NoticePolicyMet        NoticeKind = "POLICY_MET"
)

// Notice tells a holder or an issuer about a credential.
type Notice struct {
	Cursor     string
	Kind       NoticeKind
	Credential *ent.Credential
}

// notify tells both parties, as part of the context's transaction.
func (v *Vault) notify(ctx context.Context, kind NoticeKind, rows ...*ent.Credential) {
	var logged []events.Event
	for _, row := range rows {
		for _, party := range []uuid.UUID{row.SubjectID, IssuerID(row)} {
			if party != uuid.Nil {
				logged = append(logged, events.Event{Kind: noticeEvent, Topic: party, Subject: row.ID, Detail: string(kind)})
			}
		}
	}
	v.Events.Append(ctx, logged)
}

// Watch streams the notices about the credentials that the caller holds or issued.
func (v *Vault) Watch(ctx context.Context, after *string) (<-chan *Notice, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	return events.Follow(ctx, v.Events, after, events.Stream[Notice]{
		Kinds: []string{noticeEvent}, Wake: me,
		Open: func(ctx context.Context, event events.Event, cursor string) (*Notice, error) {
			found, err := v.ByID(ctx, []uuid.UUID{event.Subject})
			if found[event.Subject] == nil {
				return nil, err
			}
			return &Notice{Cursor: cursor, Kind: NoticeKind(event.Detail), Credential: found[event.Subject]}, nil
		},
	})
}

// RequestRenewal tells the issuer that the caller wants a credential renewed. To
// keep that from being spam, a repeat within a day tells nobody.
func (v *Vault) RequestRenewal(ctx context.Context, id uuid.UUID) (*ent.Credential, error) {
	return store.InTx(ctx, v.DB, func(ctx context.Context) (*ent.Credential, error) {
		now, mine := v.DB.Now(), credential.SubjectID(caller.From(ctx).AgentID)
		row, err := store.Optional(v.DB.Ent(ctx).Credential.Query().Where(credential.ID(id), mine, store.Locked).Only(ctx))
		switch {
		case err != nil:
			return nil, err
		case row == nil:
			return nil, fault.NotFound("credential").At("id")
		case row.RevokedAt != nil:
			return nil, fault.Conflict("the credential was revoked; ask its issuer for a new one")
		case row.IssuerID == nil || row.RenewalAskedAt != nil && now.Sub(*row.RenewalAskedAt) < day:
			return row, nil
		}
		v.notify(ctx, NoticeRenewalRequested, row)
		return v.DB.Ent(ctx).Credential.UpdateOne(row).SetRenewalAskedAt(now).Save(ctx)
	})
}

// SendNotices tells of the expiries that have come near, or come, since it last ran.
func (v *Vault) SendNotices(ctx context.Context) error {
	for {
		sent, err := store.InTx(ctx, v.DB, v.sendSome)
		if err != nil || sent < upkeepBatch {
			return err
		}
	}
}

func (v *Vault) sendSome(ctx context.Context) (int, error) {
	now, client := v.DB.Now(), v.DB.Ent(ctx)
	rows, err := client.Credential.Query().Where(credential.NoticeAtLTE(now), store.Locked).Order(credential.ByID()).Limit(upkeepBatch).All(ctx)
	if err != nil || len(rows) == 0 {
		return 0, err
	}
	ids := store.Pluck(rows, credentialID)
	renewals, err := client.Credential.Query().Where(store.AnyOf(credential.FieldRenewsID, ids), InForce(now)).All(ctx)
	if err != nil {
		return 0, err
	}
	renewed := store.Keyed(renewals, func(c *ent.Credential) uuid.UUID { return *c.RenewsID })
	for _, row := range rows {
		if !row.ExpiresAt.After(now) {
			v.notify(ctx, NoticeExpired, row)
		} else if renewed[row.ID] == nil {
			v.notify(ctx, NoticeExpiring, row)
		}
	}
	return len(rows), v.DB.Exec(ctx, `UPDATE credentials SET notice_at = CASE WHEN expires_at > $2 THEN expires_at END WHERE id = ANY($1)`, ids, now)
}
