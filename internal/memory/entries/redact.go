package entries

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/memory/links"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// PrepareRedaction returns the link that the caller would have to sign to redact
// an entry.
func (s *Store) PrepareRedaction(ctx context.Context, id uuid.UUID) (*links.Proposal, error) {
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*links.Proposal, error) {
		_, e, tail, err := s.lockSigned(ctx, id)
		if err != nil {
			return nil, err
		}
		if e.Redacted {
			return nil, fault.Conflict("this entry is redacted already").At("id").Because("ENTRY_REDACTED")
		}
		return tail.Propose(links.Step{Redacts: *e.Sequence}, s.DB.Now())
	})
}

// Redact erases a signed entry's text, and returns the link that records it. For
// an entry that is redacted already, that is the earlier link.
func (s *Store) Redact(ctx context.Context, id uuid.UUID, seal *links.Seal) (*ent.Link, error) {
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Link, error) {
		d, e, tail, err := s.lockSigned(ctx, id)
		if err != nil {
			return nil, err
		}
		if !e.Redacted {
			if err := tail.Append(ctx, newID(), links.Step{Redacts: *e.Sequence}, seal); err != nil {
				return nil, err
			}
			if err := s.erase(ctx, d, e); err != nil {
				return nil, err
			}
		}
		return s.Chains.Redaction(ctx, e)
	})
}

func (s *Store) lockSigned(ctx context.Context, id uuid.UUID) (*ent.Diary, *ent.Entry, *links.Tail, error) {
	d, e, err := s.lock(ctx, id, s.Gate.LockToNarrow)
	if err != nil {
		return nil, nil, nil, err
	}
	if !d.Signed {
		return nil, nil, nil, notSigned("id")
	}
	tail, err := s.Chains.Open(ctx, d)
	return d, e, tail, err
}

// erase takes the idempotency key and the input's hash too, since either could
// confirm a guess at the text.
func (s *Store) erase(ctx context.Context, d *ent.Diary, e *ent.Entry) error {
	if err := s.Index.Remove(ctx, e.ID); err != nil {
		return err
	}
	err := s.DB.Exec(ctx, `
		UPDATE entries SET redacted = true, title = NULL, content = '', tags = '[]', metadata = NULL, salt = NULL,
			idempotency_key = NULL, input_hash = NULL, updated_at = $2
		WHERE id = $1`, e.ID, s.DB.Now())
	if err != nil {
		return err
	}
	return audit.Write(ctx, s.DB, record(audit.EntryRedacted, d, e))
}
