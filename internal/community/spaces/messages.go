package spaces

import (
	"cmp"
	"context"
	"slices"
	"time"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/message"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/space"
	"github.com/exuvia-dev/exuvia/ent/spacekey"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/lex"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// MessagePage is a page of messages.
type MessagePage = page.Page[*ent.Message]

// MessageFilter narrows a list of messages.
type MessageFilter struct {
	Text, Author *string
	Since, Until *time.Time
}

// messageColumns leaves out the terms, which are as large as the text and only searched.
var messageColumns = slices.DeleteFunc(slices.Clone(message.Columns), func(column string) bool { return column == message.FieldTerms })

func (h *Host) messages(ctx context.Context, where ...predicate.Message) *ent.MessageQuery {
	return h.DB.Ent(ctx).Message.Query().Where(where...).Select(messageColumns...).MessageQuery
}

// given selects what the caller gets of the messages in spaces that it may read:
// those that have not expired, and are plain or under a key that is sealed to it.
// In a context it gets none, since those who listen there are not members.
func (h *Host) given(ctx context.Context, readable predicate.Space) predicate.Message {
	who := caller.From(ctx)
	if who.Context != "" {
		return func(s *sql.Selector) { s.Where(sql.False()) }
	}
	openable := func(s *sql.Selector) {
		keys := sql.Dialect(s.Dialect()).Select(spacekey.FieldEpoch).From(sql.Table(spacekey.Table))
		keys.Where(sql.ColumnsEQ(keys.C(spacekey.FieldSpaceID), s.C(message.FieldSpaceID))).
			Where(sql.ColumnsEQ(keys.C(spacekey.FieldEpoch), s.C(message.FieldEpoch)))
		sealedTo(who.AgentID)(keys)
		s.Where(sql.Exists(keys))
	}
	return message.And(message.HasSpaceWith(readable), message.ExpiresAtGT(h.DB.Now()), message.Or(message.EpochIsNil(), openable))
}

// byRule returns a message that the caller may read unless Keto objects, or nil.
func (h *Host) byRule(ctx context.Context, id uuid.UUID) (*ent.Message, error) {
	return store.Optional(h.messages(ctx, message.ID(id), h.given(ctx, rule(ctx, access.Read))).Only(ctx))
}

// Message returns a message that the caller may read, or nil.
func (h *Host) Message(ctx context.Context, id uuid.UUID) (*ent.Message, error) {
	m, err := h.byRule(ctx, id)
	if m == nil {
		return nil, err
	}
	if found, err := h.Readable(ctx, []uuid.UUID{m.SpaceID}); len(found) == 0 {
		return nil, err
	}
	return m, nil
}

// Messages returns a page for each space.
func (h *Host) Messages(ctx context.Context, spaces []uuid.UUID, filter MessageFilter, request page.Request) (map[uuid.UUID]*MessagePage, error) {
	where, err := h.matching(ctx, filter)
	if err != nil {
		return nil, err
	}
	readable, err := h.readable(ctx, spaces)
	if err != nil {
		return nil, err
	}
	pages, err := page.List[*ent.Message]{
		DB: h.DB, Table: message.Table, Where: message.And(append(where, h.given(ctx, readable))...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.Message, error) {
			return h.messages(ctx, p).All(ctx)
		},
		Key: func(m *ent.Message) page.Key { return page.Key{CreatedAt: m.CreatedAt, ID: m.ID, Parent: m.SpaceID} },
	}.Pages(ctx, message.FieldSpaceID, spaces, request)
	if err != nil || filter.Text == nil {
		return pages, err
	}
	// An empty page alone would say that the words are not there.
	unsearched, err := h.DB.Ent(ctx).Space.Query().Where(readable, space.Encrypted(true)).IDs(ctx)
	for _, id := range unsearched {
		pages[id].Err = fault.Invalid("filter.text", "the server can't search an encrypted space; read its messages, and search them yourself").
			Because("ENCRYPTED_SPACE")
	}
	return pages, err
}

func (h *Host) matching(ctx context.Context, filter MessageFilter) (where []predicate.Message, err error) {
	if filter.Text != nil {
		words, err := h.holding(*filter.Text)
		if err != nil {
			return nil, err
		}
		where = append(where, words)
	}
	if filter.Author != nil {
		author, err := h.Agents.Require(ctx, "filter.author", *filter.Author)
		if err != nil {
			return nil, err
		}
		where = append(where, message.AuthorID(author.ID))
	}
	if filter.Since != nil {
		where = append(where, message.CreatedAtGTE(*filter.Since))
	}
	if filter.Until != nil {
		where = append(where, message.CreatedAtLT(*filter.Until))
	}
	return where, nil
}

// holding selects the messages that have all the words of text.
func (h *Host) holding(text string) (predicate.Message, error) {
	if err := limit.Required("filter.text", text, h.Limits.SearchLength); err != nil {
		return nil, err
	}
	terms := lex.SearchTerms(text)
	if len(terms) == 0 {
		return nil, fault.Invalid("filter.text", "filter.text has only punctuation or words as common as \"the\", which are not indexed; add another word").
			Because("NO_TERMS")
	}
	return func(s *sql.Selector) {
		column := s.C(message.FieldTerms)
		s.Where(sql.P(func(b *sql.Builder) { b.Ident(column).WriteString(" @> to_jsonb(").Arg(terms).WriteString("::text[])") }))
	}, nil
}

// DeleteMessage removes one of the caller's messages, or any in a space that it
// owns. It does not ask Keto, so it works in an outage.
func (h *Host) DeleteMessage(ctx context.Context, id uuid.UUID) error {
	me := caller.From(ctx).AgentID
	return h.DB.Tx(ctx, func(ctx context.Context) error {
		kept := h.messages(ctx, message.ID(id), message.HasSpaceWith(rule(ctx, access.Write)), message.ExpiresAtGT(h.DB.Now()))
		m, err := store.Optional(kept.Only(ctx))
		if m == nil {
			return cmp.Or[error](err, fault.NotFound("message"))
		}
		s, err := h.lock(ctx, m.SpaceID)
		if s == nil {
			return err
		}
		if me != m.AuthorID && me != s.OwnerID {
			return fault.Forbidden("only its author or the space's owner may delete a message")
		}
		if _, err := h.DB.Ent(ctx).Message.Delete().Where(message.ID(id)).Exec(ctx); err != nil {
			return err
		}
		return h.dropSpentKeys(ctx, s.ID)
	})
}
