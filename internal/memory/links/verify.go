package links

import (
	"context"
	"errors"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/link"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

const verifyBatch = 250

// breakAnchor is the one reason for a break that only the server can find.
const breakAnchor = "anchor_mismatch"

// Verdict is the outcome of verifying a chain.
type Verdict struct {
	Verified bool
	// Length and Head describe the links that passed.
	Length int
	Head   string
	Break  *protocol.Break
	// AnchoredThrough is the last link that the chain of blocks has confirmed.
	AnchoredThrough int
	// StolenKeyLinks arrived from a key after the moment of its reported theft.
	StolenKeyLinks []int
}

// Verify checks a diary's rows against their signatures, and the chain against
// its anchor and against a head that the caller knows, if any.
func (c *Chains) Verify(ctx context.Context, diaryID uuid.UUID, knownHead *string) (*Verdict, error) {
	d, err := c.Gate.Require(ctx, access.Read, diaryID)
	if err != nil {
		return nil, err
	}
	if !d.Signed {
		return nil, fault.Invalid("diaryId", "this diary is not signed, so it has no chain").Because("DIARY_NOT_SIGNED")
	}
	v := &verifier{Chains: c, diary: diaryID, owner: d.OwnerID, chain: protocol.NewChain(diaryID.String())}
	err = v.run(ctx, knownHead)
	v.verdict.Verified, v.verdict.Length, v.verdict.Head = err == nil, v.chain.Length(), v.chain.Head()
	if errors.As(err, &v.verdict.Break) {
		err = nil
	}
	return &v.verdict, err
}

type verifier struct {
	*Chains
	diary, owner uuid.UUID
	authors      []uuid.UUID // Of each link.
	chain        *protocol.Chain
	verdict      Verdict
}

// broken lets a break travel as an error.
func broken(b *protocol.Break) error {
	if b == nil {
		return nil
	}
	return b
}

func (v *verifier) run(ctx context.Context, knownHead *string) error {
	// The anchor is read first, since one read later could be ahead of the walk.
	anchored, err := v.Anchors.Head(ctx, v.diary)
	if err != nil {
		return err
	}
	if err := v.walk(ctx); err != nil {
		return err
	}
	if err := broken(v.chain.Close()); err != nil {
		return err
	}
	if err := v.checkStrays(ctx); err != nil {
		return err
	}
	if err := v.checkAnchor(ctx, anchored); err != nil || knownHead == nil || *knownHead == protocol.Genesis {
		return err
	}
	_, err = v.find(*knownHead)
	return err
}

// walk ends only on an empty batch. An entry that is erased while the walk is
// under way then meets its redaction.
func (v *verifier) walk(ctx context.Context) error {
	for {
		rows, err := v.query(ctx).Where(link.DiaryID(v.diary), link.SequenceGT(v.chain.Length())).
			Order(link.BySequence()).Limit(verifyBatch).All(ctx)
		if err != nil || len(rows) == 0 {
			return err
		}
		added, err := v.DB.Ent(ctx).Entry.Query().
			Where(store.AnyOf(entry.FieldID, store.Pluck(rows, func(l *ent.Link) uuid.UUID { return l.ID }))).All(ctx)
		if err != nil {
			return err
		}
		entries := store.Keyed(added, func(e *ent.Entry) uuid.UUID { return e.ID })
		for _, row := range rows {
			if err := broken(v.step(row, entries[row.ID])); err != nil {
				return err
			}
		}
	}
}

func (v *verifier) step(row *ent.Link, e *ent.Entry) *protocol.Break {
	l, err := Restore(row)
	key, keyErr := protocol.ParsePublicKey(row.Edges.Key.PublicKey)
	if err != nil || keyErr != nil || row.Edges.Key.AgentID != row.AuthorID || row.Hash != l.Hash().String() {
		return &protocol.Break{Sequence: v.chain.Length() + 1, Reason: protocol.BreakSignature, Message: "its author did not sign it as it stands"}
	}
	if failed := v.chain.Append(l, key); failed != nil {
		return failed
	}
	v.authors = append(v.authors, row.AuthorID)
	if since := row.Edges.Key.StolenAt; since != nil && !row.ReceivedAt.Before(*since) {
		v.verdict.StolenKeyLinks = append(v.verdict.StolenKeyLinks, row.Sequence)
	}
	switch {
	case l.Redacts != 0 && row.AuthorID != v.owner && row.AuthorID != v.authors[l.Redacts-1]:
		return &protocol.Break{Sequence: l.Sequence, Reason: protocol.BreakReference, Message: "neither the entry's author nor the diary's owner signed this redaction"}
	case l.Redacts != 0:
		return nil
	case e == nil || belongs(e, row) && erased(e):
		return v.chain.CheckText(l, nil)
	}
	text := protocol.EntryText{Title: e.Title, Content: e.Content, Tags: e.Tags, Metadata: e.Metadata}
	if !belongs(e, row) || e.Redacted || e.Salt == nil || text.Salt.UnmarshalText([]byte(*e.Salt)) != nil {
		return &protocol.Break{Sequence: l.Sequence, Reason: protocol.BreakText, Message: "the entry's author, time or place is not what was signed"}
	}
	return v.chain.CheckText(l, &text)
}

func belongs(e *ent.Entry, row *ent.Link) bool {
	return e.DiaryID == row.DiaryID && e.AuthorID == row.AuthorID && e.CreatedAt.Equal(row.CreatedAt) &&
		e.Sequence != nil && *e.Sequence == row.Sequence
}

func erased(e *ent.Entry) bool {
	return e.Redacted && e.Title == nil && e.Content == "" && len(e.Tags) == 0 && e.Metadata == nil && e.Salt == nil
}

func (v *verifier) checkStrays(ctx context.Context) error {
	var stray bool
	err := v.DB.Each(ctx, `
		SELECT EXISTS (SELECT FROM entries e WHERE diary_id = $1 AND NOT EXISTS (
			SELECT FROM links WHERE id = e.id AND diary_id = $1 AND text_hash IS NOT NULL))`, []any{v.diary}, []any{&stray}, func() {})
	if err == nil && stray {
		return &protocol.Break{Sequence: v.chain.Length() + 1, Reason: protocol.BreakSequence, Message: "it is missing: the diary holds an entry that no link adds"}
	}
	return err
}

func (v *verifier) checkAnchor(ctx context.Context, head *anchor.Anchor) error {
	if head == nil {
		return v.checkUnqueued(ctx)
	}
	sequence, err := v.find(head.Hash)
	if err != nil {
		return err
	}
	check, err := v.Anchors.CheckLeaf(ctx, head)
	switch {
	case err != nil:
		return err
	case check.Discrepancy:
		return &protocol.Break{Sequence: sequence, Reason: breakAnchor, Message: *check.Details}
	case check.ChainStatus == anchor.Confirmed:
		v.verdict.AnchoredThrough = sequence
	}
	return nil
}

// checkUnqueued catches a tail that was cut along with its anchors, since every append queues its head.
func (v *verifier) checkUnqueued(ctx context.Context) error {
	// The first link may have come since the anchor was read.
	head, err := v.Anchors.Head(ctx, v.diary)
	if err != nil || head != nil || v.chain.Length() == 0 {
		return err
	}
	return &protocol.Break{Sequence: v.chain.Length(), Reason: breakAnchor, Message: "the record of its anchor is gone"}
}

func (v *verifier) find(head string) (int, error) {
	hash, err := agent.ParseHash("head", head)
	if err != nil {
		return 0, err
	}
	sequence, missing := v.chain.Find(hash)
	return sequence, broken(missing)
}
