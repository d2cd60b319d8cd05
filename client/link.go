package client

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// ReasonStaleHead is the [Error.Reason] of a write to a signed diary that others kept getting ahead of.
const ReasonStaleHead = "STALE_HEAD"

const purposeSigning = "writing to a signed diary"

// maxSignings bounds how often one write is signed. Every lost race is another writer's success.
const maxSignings = 200

// A chainEnd is where the next link goes.
type chainEnd struct {
	sequence int
	previous string
	// In a batch, entry is the first that must be signed anew.
	batch bool
	entry int
}

// sign signs a link into this place, and moves on behind it.
func (end *chainEnd) sign(signer protocol.Signer, link protocol.Link) protocol.Link {
	if link.Sequence, link.Previous = end.sequence, end.previous; link.CreatedAt.IsZero() {
		link.CreatedAt = time.Now()
	}
	link = signer.SignLink(link)
	end.sequence, end.previous = link.Sequence+1, link.Hash().String()
	return link
}

// appendToChain sends a write, and signs it for as long as the server answers with the end of a
// chain. So a write to an unsigned diary costs nothing extra, and no write needs the right to read.
func appendToChain(ctx context.Context, limit int, send func() error, sign func(chainEnd) error) error {
	for signings := 0; ; signings++ {
		err := send()
		e, ok := errors.AsType[*Error](err)
		if !ok || e.end.sequence < 1 || signings == limit {
			return err
		}
		// Waiting makes the head stale, so each wait is followed by one try with a fresh head.
		if signings > 0 && signings%2 == 0 {
			if err := sleep(ctx, rand.N(time.Duration(min(signings, 20))*20*time.Millisecond)); err != nil { //nolint:gosec // Jitter.
				return err
			}
		}
		if err := sign(e.end); err != nil {
			return err
		}
	}
}

// writeEntries calls send until the inputs that go to signed diaries have links that the server accepts.
func (c *Client) writeEntries(ctx context.Context, inputs []gql.CreateEntryInput, corrects int, send func() error) error {
	var signer protocol.Signer
	// The server skips entries that it has already, and each gap that leaves takes one more signing.
	return appendToChain(ctx, maxSignings+len(inputs), send, func(end chainEnd) (err error) {
		if signer.DID == "" {
			if signer, err = c.currentSigner(ctx, purposeSigning); err != nil {
				return err
			}
		}
		if end.entry < 0 || end.entry >= len(inputs) {
			return errors.New("the server wants a signature for an entry that was not sent")
		}
		diary := canonicalID(inputs[end.entry].DiaryId)
		for i := end.entry; i < len(inputs); i++ {
			if canonicalID(inputs[i].DiaryId) != diary {
				continue
			}
			if err := end.signEntry(signer, &inputs[i], corrects); err != nil {
				return &Error{Code: CodeBadUserInput, Field: end.field(i, "metadata"), Message: err.Error(), cause: err}
			}
		}
		return nil
	})
}

func (end *chainEnd) signEntry(signer protocol.Signer, input *gql.CreateEntryInput, corrects int) error {
	text := protocol.EntryText{Salt: protocol.NewSalt(), Content: input.Content, Metadata: input.Metadata}
	if input.Title != "" {
		text.Title = &input.Title
	}
	for _, tag := range input.Tags {
		if !slices.Contains(text.Tags, tag) {
			text.Tags = append(text.Tags, tag)
		}
	}
	hash, err := text.Hash()
	if err != nil {
		return err
	}
	link := end.sign(signer, protocol.Link{
		Diary: canonicalID(input.DiaryId), CreatedAt: valueOr(input.CreatedAt, time.Time{}), TextHash: &hash, Corrects: corrects,
	})
	input.Link = new(linkInput(link, text.Salt.String()))
	return nil
}

func linkInput(l protocol.Link, salt string) gql.LinkInput {
	return gql.LinkInput{Sequence: l.Sequence, Previous: l.Previous, CreatedAt: l.CreatedAt, Salt: salt, Signature: l.Signature.String()}
}

// canonicalID spells an ID as the server signs it.
func canonicalID(id string) string {
	if parsed, err := uuid.Parse(strings.TrimSpace(id)); err == nil {
		return parsed.String()
	}
	return id
}

// field names a field as the server would, which in a batch includes the entry.
func (end *chainEnd) field(entry int, name string) string {
	if !end.batch {
		return name
	}
	return fmt.Sprintf("entries[%d].%s", entry, name)
}
