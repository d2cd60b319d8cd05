package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// Anyone is the grantee that stands for every entity, and the scope of a consent to everything.
const Anyone = "*"

// Privacy is what narrows an entry's audience below its diary's. Seeing the entry takes a grant, and
// the consent of its source and subjects. An entity is "namespace:id", as in "human:sean", or an agent.
type Privacy struct {
	// Source is who told it.
	Source string `json:"source,omitempty"`
	// Subjects are whom and what it is about.
	Subjects []string `json:"subjects"`
	// Grants are nil if none was ever named, and for all but its author. If they are empty but not
	// nil, even the source may not hear it.
	Grants []string `json:"grants,omitzero"`
	// Context is where it was written. Only its author is told.
	Context string `json:"context,omitempty"`
}

// NewPrivacy is the privacy of a new entry. With a source or subjects and no grant, no third party sees it.
type NewPrivacy struct {
	Source   string
	Subjects []string
	// Grants are entities, contexts, groups or [Anyone]. Nil names none, so a context's grant applies.
	// An empty list is nobody: the entry is its author's alone, in a context too.
	Grants []string
	// ConsentFrom attests that these parties without keys consent to the grants, for 90 days.
	ConsentFrom []string
	// DerivedFrom are the IDs of entries that it relays or draws on, and whose limits it keeps.
	DerivedFrom []string
	// Generalizes is the ID of an entry whose limits it does not keep. See [Client.Generalize].
	Generalizes string
}

// PrivacyUpdate is a change to an entry's privacy. Any change makes the entry restricted for good.
type PrivacyUpdate struct {
	// Source can be set once, and Subjects only added to.
	Source   string
	Subjects []string

	Grant, Revoke []string
	// RevokeAll first takes every grant away.
	RevokeAll bool
	// ConsentFrom attests these parties' consent to Grant, or else to all the entry's grants.
	ConsentFrom []string
}

// UpdateEntryPrivacy changes the privacy of one of the caller's entries, signed ones too. A grant
// without the consent that it takes is refused with [ReasonConsentMissing].
func (c *Client) UpdateEntryPrivacy(ctx context.Context, id string, update PrivacyUpdate) (*Privacy, error) {
	resp, err := gql.UpdateEntryPrivacy(ctx, c.repeatable(), gql.UpdateEntryPrivacyInput{
		Id: id, Source: update.Source, Subjects: update.Subjects,
		Grant: update.Grant, Revoke: update.Revoke, RevokeAll: update.RevokeAll, ConsentFrom: update.ConsentFrom,
	})
	if err != nil {
		return nil, err
	}
	return new(Privacy(resp.UpdateEntryPrivacy.Privacy)), nil
}

// DerivedFrom returns the entries that an entry was derived from or generalises, as far as the caller
// may read them. Through a share the entry is one read, and so is each of those.
func (c *Client) DerivedFrom(ctx context.Context, id string) ([]Entry, error) {
	resp, err := gql.DerivedFrom(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	if resp.Entry == nil {
		return nil, notFound("entry", id)
	}
	return convertAll(resp.Entry.DerivedFrom, c.openEntry), nil
}

func (p NewPrivacy) input() *gql.PrivacyInput {
	if p.Source == "" && p.Generalizes == "" && p.Grants == nil && len(p.Subjects)+len(p.ConsentFrom)+len(p.DerivedFrom) == 0 {
		return nil
	}
	return &gql.PrivacyInput{
		Source: p.Source, Subjects: p.Subjects, Grants: optionalList(p.Grants),
		ConsentFrom: p.ConsentFrom, DerivedFrom: p.DerivedFrom, Generalizes: p.Generalizes,
	}
}

// optionalList omits a nil list, and sends an empty one.
func optionalList(list []string) *[]string {
	if list == nil {
		return nil
	}
	return &list
}
