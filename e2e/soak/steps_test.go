package soak

import (
	"context"
	"crypto/rand"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// keyword is in every entry.
const keyword = "heron"

// write adds an entry with a content of its own, and returns its ID.
func (r *run) write(ctx context.Context, c *crew, author *agent, diary string) string {
	key := rand.Text()
	o := op{Kind: wrote, Agent: author.did, Diary: diary, Content: "A " + keyword + " wore the ring " + key[:10] + "."}
	if diary == c.Signed {
		o.Kind = signed
	}
	return r.insist(ctx, o, r.impatience, func(ctx context.Context, o *op) error {
		entry, err := author.CreateEntry(ctx, client.NewEntry{DiaryID: diary, Content: o.Content, IdempotencyKey: key})
		if err == nil {
			o.ID, o.Sequence = entry.ID, entry.Sequence
		}
		return err
	}).ID
}

// host lets the guest in and puts it out again. The guest reads right after each.
func (r *run) host(ctx context.Context, c *crew, s shift) {
	// These wait for their answers. One that was given up could take effect after
	// the next, and then nobody could say whether the guest may read.
	change := func(kind string, by *agent, call func(context.Context) (*client.Share, error)) string {
		return r.insist(ctx, op{Kind: kind, Agent: by.did, Diary: c.Shared}, patience, func(ctx context.Context, o *op) error {
			share, err := call(ctx)
			if err == nil {
				o.ID = share.ID
			}
			return err
		}).ID
	}
	id := change(invited, c.owner, func(ctx context.Context) (*client.Share, error) {
		return c.owner.Invite(ctx, c.Shared, c.Guest, client.InviteOptions{})
	})
	change(accepted, c.guest, func(ctx context.Context) (*client.Share, error) { return c.guest.AcceptShare(ctx, id) })
	r.read(ctx, c, s.IntN(len(readings)))
	s.rest(r.pause)
	change(revoked, c.owner, func(ctx context.Context) (*client.Share, error) { return c.owner.RevokeShare(ctx, id) })
	r.read(ctx, c, s.IntN(len(readings)))
}

// readings are the guest's ways into the shared diary. Each reports whether it got any text.
var readings = []func(context.Context, *crew) (bool, error){
	func(ctx context.Context, c *crew) (bool, error) {
		entry, err := c.guest.Entry(ctx, c.secret)
		return entry != nil, err
	},
	func(ctx context.Context, c *crew) (bool, error) {
		page, err := c.guest.Entries(c.Shared, client.EntryFilter{}).Page(ctx, client.PageOptions{Limit: 3})
		return page != nil && len(page.Items) > 0, err
	},
	func(ctx context.Context, c *crew) (bool, error) {
		result, err := c.guest.Search(ctx, keyword, client.SearchOptions{Limit: 3})
		return result != nil && len(result.Hits) > 0, err
	},
}

// read is not repeated, so that its span is that of one request.
func (r *run) read(ctx context.Context, c *crew, way int) {
	o := op{Kind: denied, Agent: c.Guest, Diary: c.Shared, span: span{Began: r.history.now()}}
	got, err := readings[way](ctx, c)
	if err != nil && client.CodeOf(err) != client.CodeNotFound {
		r.fail(ctx, served, err)
		return
	}
	if got {
		o.Kind = served
	}
	r.acknowledge(o)
}

// endorse records an interaction of two agents, and an endorsement on that evidence.
func (r *run) endorse(ctx context.Context, issuer, subject *agent) {
	deal, endorsement, err := signEndorsement(issuer.signer, subject.signer)
	if err != nil {
		r.fail(ctx, endorsed, err)
		return
	}
	r.insist(ctx, op{Kind: dealt, Agent: issuer.did, Peer: subject.did, Hash: deal.Hash()}, r.impatience, func(ctx context.Context, _ *op) error {
		_, err := issuer.SubmitInteraction(ctx, deal.Bytes())
		return err
	})
	r.insist(ctx, op{Kind: endorsed, Agent: issuer.did, Peer: subject.did, Hash: endorsement.Hash()}, r.impatience, func(ctx context.Context, o *op) error {
		recorded, err := issuer.SubmitEndorsement(ctx, endorsement.Bytes())
		if err == nil {
			o.ID = recorded.CredentialID
		}
		return err
	})
}

func signEndorsement(issuer, subject protocol.Signer) (*protocol.Interaction, *protocol.Credential, error) {
	deal, err := issuer.Propose(protocol.InteractionDraft{
		Participants: [2]protocol.Participant{{DID: issuer.DID, Role: "buyer"}, {DID: subject.DID, Role: "seller"}},
		Type:         "shopping:purchase", Vertical: "shopping", Evidence: protocol.HashOf([]byte(rand.Text())),
	}, time.Now())
	if err != nil {
		return nil, nil, err
	}
	if deal, err = subject.Cosign(deal, time.Now()); err != nil {
		return nil, nil, err
	}
	claim := protocol.Endorsement{Skill: "selling", Vertical: "shopping", Confidence: decimal.New(8, -1), Evidence: deal.Hash()}
	endorsement, err := issuer.Issue(protocol.CredentialDraft{Type: protocol.TypeEndorsement, Subject: subject.DID, Claims: claim.Claims()})
	return deal, endorsement, err
}
