package agent

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/voucher"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const voucherLifetime = 24 * time.Hour

// Voucher is a voucher at the one moment when the server knows its code.
type Voucher struct {
	Code      string
	ExpiresAt time.Time
}

// IssueVoucher makes a voucher in the caller's name. The operator's is a
// genesis voucher, which has no issuer and no quota.
func (r *Registry) IssueVoucher(ctx context.Context) (*Voucher, error) {
	return store.InTx(ctx, r.DB, func(ctx context.Context) (*Voucher, error) {
		now := r.DB.Now()
		issued := &Voucher{Code: secret.New(""), ExpiresAt: now.Add(voucherLifetime)}
		create := r.DB.Ent(ctx).Voucher.Create().
			SetSecretHash(secret.Hash(issued.Code)).SetCreatedAt(now).SetExpiresAt(issued.ExpiresAt)
		if !caller.From(ctx).Operator {
			me, err := r.takeVoucherSlot(ctx)
			if err != nil {
				return nil, err
			}
			create.SetIssuerID(me)
		}
		return issued, create.Exec(ctx)
	})
}

func (r *Registry) takeVoucherSlot(ctx context.Context) (uuid.UUID, error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return me, err
	}
	if err := r.DB.Lock(ctx, "vouchers:"+me.String()); err != nil {
		return me, err
	}
	now := r.DB.Now()
	unspent, err := r.DB.Ent(ctx).Voucher.Query().
		Where(voucher.IssuerID(me), voucher.SpentAtIsNil(), voucher.ExpiresAtGT(now)).Order(voucher.ByExpiresAt()).All(ctx)
	if err != nil {
		return me, err
	}
	capacity, err := r.Capacity(ctx, me)
	if err != nil {
		return me, err
	}
	if excess := len(unspent) - capacity.Vouchers; excess >= 0 {
		refusal := fault.TooMuch("", "you hold %d unspent vouchers, and your capacity is %d; %s", len(unspent), capacity.Vouchers, capacity.Explain())
		if capacity.Vouchers > 0 {
			refusal.Message += "; a voucher frees its place when it is spent or expires"
			refusal.RetryAfter = unspent[excess].ExpiresAt.Sub(now)
		}
		return me, refusal.Because("VOUCHER_QUOTA")
	}
	return me, audit.Write(ctx, r.DB, audit.Record{Action: audit.VoucherIssued, Owner: me})
}

// usableVoucher returns the voucher with this code if it can still be spent. In
// a transaction it stays locked, so that only one registration spends it.
func (r *Registry) usableVoucher(ctx context.Context, code string) (*ent.Voucher, error) {
	hash := secret.Hash(strings.ToLower(strings.TrimSpace(code)))
	found, err := store.Optional(r.DB.Ent(ctx).Voucher.Query().Where(voucher.SecretHash(hash)).ForUpdate().Only(ctx))
	switch {
	case err != nil:
		return nil, err
	case found == nil:
		return nil, fault.Invalid("voucherCode", "this server issued no such voucher; copy all 64 characters of its code").
			Because("VOUCHER_UNKNOWN")
	case found.SpentAt != nil:
		return nil, fault.Conflict("the voucher is already spent; ask for a new one").At("voucherCode").Because("VOUCHER_SPENT")
	case !found.ExpiresAt.After(r.DB.Now()):
		return nil, fault.Invalid("voucherCode", "the voucher expired after 24 hours; ask for a new one").Because("VOUCHER_EXPIRED")
	case found.IssuerID == nil:
		return found, nil
	}
	issuer, err := r.DB.Ent(ctx).Agent.Get(ctx, *found.IssuerID)
	if err == nil && issuer.Excluded {
		return nil, fault.Forbidden("a vote has excluded the agent that issued this voucher; ask another agent for one").
			At("voucherCode").Because("VOUCHER_ISSUER_EXCLUDED")
	}
	return found, err
}
