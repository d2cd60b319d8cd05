package x402

import (
	"context"
	"crypto/sha256"
	"time"

	entpayment "github.com/exuvia-dev/exuvia/ent/payment"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// retention is how long a payment can be retried.
const retention = 24 * time.Hour

// Till sells replies. It checks the payment, has the work done, stores the reply,
// and only then settles. So work that fails costs nothing, and whatever happens
// to the settlement, a retry with the same payment finds its reply.
type Till struct {
	DB          *store.DB
	Facilitator Facilitator
	Terms       Terms
}

// Reply is the answer to a request.
type Reply struct {
	Status int
	Body   []byte
	// Free says that it is not to be charged for.
	Free bool
	// Receipt is the value of [HeaderResponse], if a settlement is known.
	Receipt string
}

// Sell runs work in return for the payment in a [HeaderSignature], unless that
// payment has already bought the same request, which the bytes identify. Two
// requests at once may both run it, so work must be safe to repeat.
func (t *Till) Sell(ctx context.Context, header string, request []byte, work func() (Reply, error)) (Reply, error) {
	p, err := t.Terms.parsePayment(header)
	if err != nil {
		return Reply{}, err
	}
	// The signature counts too, so that only its holder can fetch the reply.
	hash := sha256.Sum256(append([]byte(p.Payload.Signature+"\n"), request...))
	s := &sale{Till: t, payment: p, request: hash[:]}
	if known, err := s.known(ctx); err != nil {
		return Reply{}, err
	} else if known {
		return s.repeat(ctx)
	}
	if refusal := t.Facilitator.verify(ctx, p, t.Terms); refusal != nil {
		// A twin of this request may have spent the payment meanwhile.
		if known, err := s.known(ctx); err == nil && known {
			return s.repeat(ctx)
		}
		return Reply{}, refusal
	}
	reply, err := work()
	if err != nil || reply.Free {
		return reply, err
	}
	row, err := t.DB.Ent(ctx).Payment.Create().
		SetKey(p.key()).SetRequestHash(s.request).SetStatus(reply.Status).SetReply(reply.Body).SetCreatedAt(t.DB.Now()).Save(ctx)
	if store.Duplicate(err, entpayment.FieldKey) {
		return s.repeat(ctx)
	}
	if err != nil {
		return Reply{}, err
	}
	return s.charge(ctx, row)
}

// ForgetOld deletes the payments that can no longer be retried.
func ForgetOld(ctx context.Context, db *store.DB) error {
	_, err := db.Ent(ctx).Payment.Delete().Where(entpayment.CreatedAtLT(db.Now().Add(-retention))).Exec(ctx)
	return err
}
