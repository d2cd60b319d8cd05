package x402

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	entpayment "github.com/exuvia-dev/exuvia/ent/payment"
)

const (
	// settleTimeout bounds a settlement together with the noting of its outcome.
	settleTimeout = facilitatorTimeout + 5*time.Second
	pollInterval  = 50 * time.Millisecond
)

// sale is one request with one payment. The payment's row has no settlement while
// the request that made it is settling, then a receipt if that worked, and an
// unsuccessful one if the outcome is in doubt. A payment that failed has no row.
type sale struct {
	*Till
	payment *payment
	request []byte
}

func (s *sale) query(ctx context.Context) *ent.PaymentQuery {
	return s.DB.Ent(ctx).Payment.Query().Where(entpayment.Key(s.payment.key()))
}

func (s *sale) known(ctx context.Context) (bool, error) { return s.query(ctx).Exist(ctx) }

// charge settles a payment for the first time.
func (s *sale) charge(ctx context.Context, row *ent.Payment) (Reply, error) {
	// A payer that hangs up must not leave the outcome in doubt.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), settleTimeout)
	defer cancel()
	outcome, err := s.Facilitator.settle(ctx, s.payment, s.Terms)
	switch {
	case err != nil:
		return Reply{}, inDoubt(errors.Join(err, s.note(ctx, row, receipt{ErrorReason: settlementPending})))
	case !outcome.Success:
		if err := s.DB.Ent(ctx).Payment.DeleteOne(row).Exec(ctx); err != nil {
			return Reply{}, err
		}
		return Reply{}, declined("PAYMENT_FAILED", "the payment did not settle, so nothing was charged: %.200s", outcome.ErrorReason)
	}
	return s.deliver(ctx, row, outcome), nil
}

// repeat answers a retry, once the request that came first has had its turn.
func (s *sale) repeat(ctx context.Context) (Reply, error) {
	for {
		row, err := s.query(ctx).Only(ctx)
		switch {
		case ent.IsNotFound(err):
			return Reply{}, declined("PAYMENT_FAILED", "the payment did not settle, so nothing was charged")
		case err != nil:
			return Reply{}, err
		case !bytes.Equal(row.RequestHash, s.request):
			return Reply{}, declined("PAYMENT_SPENT", "this payment was spent on another request; make a new one")
		case len(row.Settlement) > 0 || s.DB.Now().Sub(row.CreatedAt) > settleTimeout:
			return s.conclude(ctx, row)
		}
		select {
		case <-time.After(pollInterval):
		case <-ctx.Done():
			return Reply{}, inDoubt(ctx.Err())
		}
	}
}

// conclude settles again if the first outcome was lost, which is safe because an
// authorization moves money once. A refusal may then mean that the first attempt
// worked, so the payer gets the benefit of the doubt.
func (s *sale) conclude(ctx context.Context, row *ent.Payment) (Reply, error) {
	var outcome receipt
	if json.Unmarshal(row.Settlement, &outcome) == nil && outcome.Success {
		return bought(row, row.Settlement), nil
	}
	outcome, err := s.Facilitator.settle(ctx, s.payment, s.Terms)
	switch {
	case err != nil:
		return Reply{}, inDoubt(err)
	case !outcome.Success:
		return bought(row, nil), nil
	}
	return s.deliver(ctx, row, outcome), nil
}

// deliver hands over what has been paid for, even if that can't be noted: a retry
// would find the outcome in doubt, and be served too.
func (s *sale) deliver(ctx context.Context, row *ent.Payment, outcome receipt) Reply {
	_ = s.note(ctx, row, outcome)
	return bought(row, outcome.bytes())
}

func (s *sale) note(ctx context.Context, row *ent.Payment, outcome receipt) error {
	return s.DB.Ent(ctx).Payment.UpdateOne(row).SetSettlement(outcome.bytes()).Exec(ctx)
}

func (r receipt) bytes() []byte {
	raw, _ := json.Marshal(r) // It holds only strings and a boolean.
	return raw
}

func bought(row *ent.Payment, receipt []byte) Reply {
	return Reply{Status: row.Status, Body: row.Reply, Receipt: base64.StdEncoding.EncodeToString(receipt)}
}

func inDoubt(cause error) error {
	refusal := unavailable(cause).Because("PAYMENT_IN_DOUBT")
	refusal.Message = "the facilitator has not said whether the payment settled; send the same request with the same payment again, and don't make a new one"
	return refusal
}
