package links

import (
	"context"
	"encoding/base64"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Seal is what an author adds to a write in a signed diary. The server knows the
// rest of the link.
type Seal struct {
	Sequence  int
	Previous  string
	CreatedAt time.Time
	Salt      *string
	Signature string
}

// Step is what a link does: it adds a text, which may correct an entry, or it
// redacts one.
type Step struct {
	// Text is given without its salt.
	Text              *protocol.EntryText
	Corrects, Redacts int
}

// Proposal is the next link, for a client that would rather not build it.
type Proposal struct {
	Seal
	SigningInput string
}

// Tail is the end of a chain, open for the caller to append to.
type Tail struct {
	Chain
	chains *Chains
	me     *agent.Held
}

// Open returns the tail of a signed diary that the transaction has locked.
func (c *Chains) Open(ctx context.Context, d *ent.Diary) (*Tail, error) {
	me, err := c.Agents.HoldSigner(ctx)
	if err != nil {
		return nil, err
	}
	ends, err := c.Ends(ctx, []uuid.UUID{d.ID})
	if err != nil {
		return nil, err
	}
	return &Tail{Chain: *ends[d.ID], chains: c, me: me}, nil
}

// Propose returns the link that would come next, with a new salt.
func (t *Tail) Propose(step Step, createdAt time.Time) (*Proposal, error) {
	seal := Seal{Sequence: t.Length + 1, Previous: t.Head, CreatedAt: createdAt}
	if step.Text != nil {
		seal.Salt = new(protocol.NewSalt().String())
	}
	next, err := t.build(step, seal)
	return &Proposal{Seal: seal, SigningInput: base64.StdEncoding.EncodeToString(next.Payload())}, err
}

// Append adds a link under the id of its entry, if the caller has signed it to
// follow the present head.
func (t *Tail) Append(ctx context.Context, id uuid.UUID, step Step, seal *Seal) error {
	next, err := t.check(step, seal)
	if err != nil {
		return err
	}
	db := t.chains.DB
	create := db.Ent(ctx).Link.Create().
		SetID(id).SetDiaryID(t.DiaryID).SetSequence(next.Sequence).SetAuthorID(t.me.ID).SetKeyID(t.me.KeyID).SetPrevious(next.Previous).
		SetSignature(next.Signature.String()).SetHash(next.Hash().String()).SetCreatedAt(next.CreatedAt).SetReceivedAt(db.Now())
	if next.TextHash != nil {
		create.SetTextHash(next.TextHash.String())
	}
	if next.Corrects != 0 {
		create.SetCorrects(next.Corrects)
	}
	if next.Redacts != 0 {
		create.SetRedacts(next.Redacts)
	}
	if err := create.Exec(ctx); err != nil {
		return err
	}
	t.Length, t.Head = next.Sequence, next.Hash().String()
	return anchor.AddHead(ctx, db, t.DiaryID, next.Sequence, next.Hash())
}

func (t *Tail) check(step Step, seal *Seal) (next protocol.Link, err error) {
	switch now := t.chains.DB.Now(); {
	case seal == nil:
		return next, t.withHead(fault.Invalid("link", "this diary is signed, so each write needs a link that you have signed; "+
			"the client and the CLI do that with your key, and prepareEntry gives others the bytes").Because("SIGNATURE_REQUIRED"))
	case seal.Sequence != t.Length+1 || seal.Previous != t.Head:
		return next, t.withHead(fault.Conflict("the chain has %d links and its head is %s; sign again to follow that", t.Length, t.Head).
			At("link.previous").Because("STALE_HEAD"))
	case seal.CreatedAt.After(now.Add(protocol.ClockSkew)):
		return next, fault.Invalid("link.createdAt", "createdAt is in the future; the server's time is %s", now.Format(time.RFC3339))
	}
	if next, err = t.build(step, *seal); err != nil {
		return next, err
	}
	if next.Signature, err = agent.ParseSignature("link.signature", seal.Signature); err != nil {
		return next, err
	}
	if !next.SignedBy(t.me.Key) {
		return next, fault.Invalid("link.signature", "this is not your current key's signature of %s", next.Payload()).Because("WRONG_SIGNATURE")
	}
	return next, nil
}

// withHead spares a client the round trip before it signs again.
func (t *Tail) withHead(refusal *fault.Error) error {
	refusal.Details = map[string]any{"diaryId": t.DiaryID, "sequence": t.Length + 1, "previous": t.Head}
	return refusal
}

func (t *Tail) build(step Step, seal Seal) (protocol.Link, error) {
	next := protocol.Link{
		Diary: t.DiaryID.String(), Sequence: seal.Sequence, Author: t.me.Did, Previous: seal.Previous,
		CreatedAt: seal.CreatedAt.UTC().Truncate(time.Microsecond), Corrects: step.Corrects, Redacts: step.Redacts,
	}
	if step.Text == nil {
		return next, nil
	}
	text := *step.Text
	if seal.Salt == nil || text.Salt.UnmarshalText([]byte(*seal.Salt)) != nil {
		return next, fault.Invalid("link.salt", "an entry's link needs a salt: 16 random bytes as 32 hex digits")
	}
	hash, err := text.Hash()
	if err != nil {
		return next, fault.Invalid("metadata", "%.300v", err)
	}
	next.TextHash = &hash
	return next, nil
}
