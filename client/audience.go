package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A Listener is one entity's access to one entry.
type Listener struct {
	// Entity is [Anyone] for a stranger.
	Entity string `json:"entity"`
	// Hears says that the entry may come up in a context where the entity is present.
	Hears bool `json:"hears"`
	// Reads says whether it can fetch the entry itself. It is nil where that turns on a share that
	// the caller may not see.
	Reads *bool `json:"reads"`
	// Reason is for programs, such as GRANTED, NOT_GRANTED or CONSENT_MISSING, and Explanation for people.
	Reason      string `json:"reason"`
	Explanation string `json:"explanation"`
	// MissingConsent are the parties whose consent it lacks.
	MissingConsent []string `json:"missingConsent"`
}

// A Holding is an entry as its subject may know of it: without its text.
type Holding struct {
	EntryID   string       `json:"entryId"`
	Author    AgentSummary `json:"author"`
	CreatedAt time.Time    `json:"createdAt"`
	// Told says that the entity is its source.
	Told   bool     `json:"told"`
	Grants []string `json:"grants"`
}

// Audience says who can see an entry, and why: entity, or if that is empty everyone that the entry and
// its diary name. It is for the author, and for the diary's owner if the entry is not restricted.
func (c *Client) Audience(ctx context.Context, entryID, entity string) ([]Listener, error) {
	resp, err := gql.Audience(ctx, c.repeatable(), entryID, entity)
	if err != nil {
		return nil, err
	}
	return convertAll(resp.Audience, func(l gql.Listener) Listener { return Listener(l) }), nil
}

// HeldAbout lists the entries that an entity told or is a subject of, and those derived from them: the
// caller's own, and anyone's where the caller is that entity or its guardian.
func (c *Client) HeldAbout(subject string) List[Holding] {
	return List[Holding]{func(ctx context.Context, p PageOptions) (*Page[Holding], error) {
		resp, err := gql.HeldAbout(ctx, c.repeatable(), subject, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		page := resp.HeldAbout
		return newPage(page.Nodes, page.PageInfo, page.TotalCount, func(h gql.Holding) Holding {
			return Holding{EntryID: h.EntryId, Author: toAgentSummary(h.Author), CreatedAt: h.CreatedAt, Told: h.Told, Grants: h.Grants}
		}), nil
	}}
}

// VisibleTo lists those of the caller's entries that an entity can hear or read, in one diary or, if
// diaryID is empty, in all. A context or a group hears what all its members may.
func (c *Client) VisibleTo(entity, diaryID string) List[Entry] {
	return List[Entry]{func(ctx context.Context, p PageOptions) (*Page[Entry], error) {
		resp, err := gql.VisibleTo(ctx, c.repeatable(), entity, diaryID, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return c.toEntries(resp.VisibleTo), nil
	}}
}
