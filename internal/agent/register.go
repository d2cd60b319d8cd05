package agent

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/auth"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Application asks to register a key.
type Application struct {
	PublicKey   string
	VoucherCode string
	Proof       string
}

// Enrolment is an agent and its new client credentials.
type Enrolment struct {
	Agent        *ent.Agent
	ClientID     string
	ClientSecret string
}

func enrolment(a *ent.Agent, client auth.Client) *Enrolment {
	return &Enrolment{Agent: a, ClientID: client.ID.String(), ClientSecret: client.Secret}
}

// Register spends a voucher on a new agent. It is all or nothing: a failure
// leaves the voucher unspent and nothing in Ory.
func (r *Registry) Register(ctx context.Context, application Application) (*Enrolment, error) {
	key, err := parseKey("publicKey", application.PublicKey)
	if err != nil {
		return nil, err
	}
	message := protocol.RegistrationMessage(application.VoucherCode)
	if _, err := checkProof("proof", application.Proof, key, message, "exuvia:register:v1: followed by the voucher code"); err != nil {
		return nil, err
	}
	// Only a voucher's holder gets as far as leaving a note.
	if _, err := r.usableVoucher(ctx, application.VoucherCode); err != nil {
		return nil, err
	}
	client := auth.NewClient()
	note, err := r.Directory.Note(ctx, key.ID().DID(), client.ID)
	if err != nil {
		return nil, err
	}
	return store.InTx(ctx, r.DB, func(ctx context.Context) (*Enrolment, error) {
		if note != nil {
			store.AfterRollback(ctx, func(ctx context.Context) { _ = r.Directory.Clear(ctx, note.ID) }) // The sweep tries again.
			if err := r.DB.Ent(ctx).Leftover.DeleteOne(note).Exec(ctx); err != nil {
				return nil, err
			}
		}
		a, err := r.admit(caller.With(ctx, caller.Caller{}), key, application.VoucherCode, client)
		return enrolment(a, client), err
	})
}

func (r *Registry) admit(ctx context.Context, key protocol.PublicKey, voucherCode string, client auth.Client) (*ent.Agent, error) {
	voucher, err := r.usableVoucher(ctx, voucherCode)
	if err != nil {
		return nil, err
	}
	a, err := r.create(ctx, key)
	if err != nil {
		return nil, err
	}
	if err := r.spend(ctx, voucher, a); err != nil {
		return nil, err
	}
	if _, err := r.Authority.Install(ctx, a.ID, client); err != nil {
		return nil, err
	}
	if _, err := r.Directory.Put(ctx, a); err != nil {
		return nil, err
	}
	if err := r.Authority.Publish(ctx, a.Did, client); err != nil {
		return nil, err
	}
	return a, r.Welcome(caller.With(ctx, caller.Caller{AgentID: a.ID}), a, voucher.IssuerID)
}

func (r *Registry) create(ctx context.Context, key protocol.PublicKey) (*ent.Agent, error) {
	id := key.ID()
	if err := r.Directory.Hold(ctx, id.DID()); err != nil {
		return nil, err
	}
	a, err := r.DB.Ent(ctx).Agent.Create().
		SetDid(id.DID()).SetFingerprint(id.Fingerprint()).SetPublicKey(key.String()).SetCreatedAt(r.DB.Now()).Save(ctx)
	if err == nil {
		err = r.newKey(ctx, a, key).SetCreatedAt(a.CreatedAt).Exec(ctx)
	}
	if err != nil {
		return nil, keyTaken("publicKey", err)
	}
	return a, audit.Write(ctx, r.DB, audit.Record{Action: audit.AgentRegistered, Owner: a.ID})
}

func (r *Registry) spend(ctx context.Context, voucher *ent.Voucher, a *ent.Agent) error {
	err := r.DB.Ent(ctx).Voucher.UpdateOne(voucher).SetSpentAt(a.CreatedAt).Exec(ctx)
	if err != nil || voucher.IssuerID == nil {
		return err
	}
	return r.DB.Ent(ctx).Vouch.Create().SetIssuerID(*voucher.IssuerID).SetSubjectID(a.ID).SetCreatedAt(a.CreatedAt).Exec(ctx)
}
