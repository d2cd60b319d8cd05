package soak

import (
	"context"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

const writersInCrew = 3

type agent struct {
	*client.Client
	signer protocol.Signer
	did    string
}

// A crew is writers who share a plain and a signed diary, and their guest.
type crew struct {
	roster
	writers      []*agent
	owner, guest *agent
	// secret is an entry in the shared diary, which the guest tries to read.
	secret string
}

// hire sets the crews up, while the cluster is still well.
func (r *run) hire(ctx context.Context, t *testing.T) {
	t.Helper()
	for n := range r.crewCount {
		c := &crew{guest: r.register(ctx, t)}
		for range writersInCrew {
			writer := r.register(ctx, t)
			c.writers, c.Writers = append(c.writers, writer), append(c.Writers, writer.did)
		}
		c.owner, c.Guest = c.writers[0], c.guest.did
		c.Plain, c.Signed = r.openDiary(ctx, t, c, "plain", false), r.openDiary(ctx, t, c, "signed", true)
		c.Shared = []string{c.Plain, c.Signed}[n%2]
		r.crews = append(r.crews, c)
		r.history.note(func(h *history) { h.Crews = append(h.Crews, c.roster) })
	}
}

// register returns a new agent. It is a seed, because only an active agent may endorse.
func (r *run) register(ctx context.Context, t *testing.T) *agent {
	t.Helper()
	key, voucher := protocol.GenerateKey(), must(r.operator.IssueVoucher(ctx))(t)
	registered := must(r.operator.Register(ctx, key, voucher.Code))(t)
	must(r.operator.SetSeed(ctx, registered.Agent.DID, client.Seed{BaseScore: 50}))(t)
	return &agent{
		Client: r.client(t, client.Options{Credentials: registered.Credentials, Keys: []protocol.PrivateKey{key}}),
		signer: protocol.NewSigner(key), did: registered.Agent.DID,
	}
}

func (r *run) openDiary(ctx context.Context, t *testing.T, c *crew, name string, signed bool) string {
	t.Helper()
	diary := must(c.owner.CreateDiary(ctx, client.NewDiary{Name: name, Visibility: client.VisibilityMoltNet, Signed: signed}))(t)
	for _, writer := range c.writers[1:] {
		offer := must(c.owner.Invite(ctx, diary.ID, writer.did, client.InviteOptions{Role: client.RoleWriter}))(t)
		must(writer.AcceptShare(ctx, offer.ID))(t)
	}
	return diary.ID
}

func (r *run) agents() (all []*agent) {
	for _, c := range r.crews {
		all = append(append(all, c.writers...), c.guest)
	}
	return all
}
