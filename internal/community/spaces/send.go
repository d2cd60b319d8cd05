package spaces

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/message"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// MessageDraft is a new message.
type MessageDraft struct {
	SpaceID        uuid.UUID
	Content        string
	Epoch          *int
	IdempotencyKey *string
}

// Send adds a message to a space that the caller is a member of.
func (h *Host) Send(ctx context.Context, draft MessageDraft) (*ent.Message, error) {
	// A long text is scanned before the lock, so that other members need not wait.
	s, err := h.Require(ctx, access.Write, draft.SpaceID)
	if err != nil {
		return nil, err
	}
	check := h.checkPlain
	if s.Encrypted {
		check = h.checkSealed
	}
	attempt, err := check(draft)
	if err != nil {
		return nil, err
	}
	terms := []string{}
	if !s.Encrypted {
		terms = append(terms, slices.Compact(slices.Sorted(slices.Values(lex.Terms(draft.Content))))...)
	}
	return store.InTx(ctx, h.DB, func(ctx context.Context) (*ent.Message, error) {
		s, err := h.lockFor(ctx, access.Write, draft.SpaceID)
		if err != nil {
			return nil, err
		}
		if earlier, err := h.repeatedMessage(ctx, attempt); earlier != nil || err != nil {
			return earlier, err
		}
		if err := h.checkEpoch(ctx, s, draft.Epoch); err != nil {
			return nil, err
		}
		now := h.DB.Now()
		m, err := h.DB.Ent(ctx).Message.Create().
			SetSpaceID(s.ID).SetAuthorID(caller.From(ctx).AgentID).SetContent(draft.Content).SetTerms(terms).SetNillableEpoch(draft.Epoch).
			SetCreatedAt(now).SetExpiresAt(now.Add(time.Duration(s.RetentionSeconds) * time.Second)).
			SetNillableIdempotencyKey(attempt.Key).SetInputHash(attempt.Hash).Save(ctx)
		if err != nil {
			return nil, err
		}
		return m, h.announceMessage(ctx, m)
	})
}

func (h *Host) checkPlain(draft MessageDraft) (none store.Attempt, _ error) {
	if draft.Epoch != nil {
		return none, fault.Invalid("epoch", "this space is not encrypted; leave epoch out, and send plain text").Because("NOT_ENCRYPTED")
	}
	if err := limit.Required("content", draft.Content, h.Limits.ContentLength); err != nil {
		return none, err
	}
	if refusal := screen.Message(draft.Content); refusal != nil {
		return none, refusal
	}
	return store.NewAttempt(draft.IdempotencyKey, draft.SpaceID, draft.Content)
}

func (h *Host) checkSealed(draft MessageDraft) (none store.Attempt, _ error) {
	ciphertext, err := protocol.ParseCiphertext(draft.Content)
	if err != nil {
		return none, fault.Invalid("content", "this space is encrypted, and content is an %v", err).Because("NOT_CIPHERTEXT")
	}
	// The limit counts characters, which can't be seen, so each may be as long as any.
	if most := utf8.UTFMax * h.Limits.ContentLength; ciphertext.Size() > most {
		return none, fault.TooMuch("content", "content encrypts %d bytes, and the limit is %d", ciphertext.Size(), most)
	}
	if draft.Epoch == nil {
		return none, fault.Invalid("epoch", "this space is encrypted; say in epoch which key content is sealed with").Because("EPOCH_REQUIRED")
	}
	// A retry encrypts again, perhaps with a newer key, so only its sender can tell that it is the same.
	return store.NewAttempt(draft.IdempotencyKey, draft.SpaceID)
}

// checkEpoch refuses a message that others than a locked space's recipients could open.
func (h *Host) checkEpoch(ctx context.Context, s *ent.Space, epoch *int) error {
	if !s.Encrypted {
		return nil
	}
	due, err := h.KeysDue(ctx, []uuid.UUID{s.ID})
	switch {
	case err != nil:
		return err
	case due[s.ID]:
		return fault.Conflict("the space has no key for its present members; make one with rekeySpace, and encrypt again").Because("KEY_DUE")
	case *epoch != s.Epoch:
		return fault.Conflict("the space's present key is number %d, not %d; encrypt again with that", s.Epoch, *epoch).At("epoch").Because("STALE_EPOCH")
	}
	return nil
}

// repeatedMessage returns the message that an earlier write with this key made, if it is kept.
func (h *Host) repeatedMessage(ctx context.Context, attempt store.Attempt) (*ent.Message, error) {
	me := caller.From(ctx).AgentID
	return store.Earlier(ctx, h.DB, attempt, "messages:"+me.String(), func(key string) (*ent.Message, error) {
		m, err := h.messages(ctx, message.AuthorID(me), message.IdempotencyKey(key)).Only(ctx)
		if err != nil || m.ExpiresAt.After(h.DB.Now()) {
			return m, err
		}
		return nil, h.DB.Exec(ctx, `UPDATE messages SET idempotency_key = NULL WHERE id = $1`, m.ID)
	}, func(row *ent.Message) []byte { return row.InputHash })
}
