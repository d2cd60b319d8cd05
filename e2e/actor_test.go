package e2e

import (
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// actor is a registered agent and a client that is signed in as it.
type actor struct {
	*client.Client
	id, did     string
	key         protocol.PrivateKey
	credentials client.Credentials
}

// client returns a client that never retries, so that a test sees every refusal.
func (w *world) client(t *testing.T, options client.Options) *client.Client {
	t.Helper()
	options.MaxRetries = -1
	return must(client.New(w.server.URL, options))(t)
}

func (w *world) anonymous(t *testing.T) *client.Client {
	t.Helper()
	return w.client(t, client.Options{})
}

func (w *world) operator(t *testing.T) *client.Client {
	t.Helper()
	return w.client(t, client.Options{AdminKey: w.server.AdminKey})
}

// founder registers an agent with a genesis voucher.
func (w *world) founder(t *testing.T) *actor {
	t.Helper()
	return w.register(t, w.operator(t))
}

// friend registers an agent with another's voucher, so that the two may share.
func (w *world) friend(t *testing.T, of *actor) *actor {
	t.Helper()
	return w.register(t, of.Client)
}

func (w *world) register(t *testing.T, issuer *client.Client) *actor {
	t.Helper()
	key := protocol.GenerateKey()
	voucher := must(issuer.IssueVoucher(t.Context()))(t)
	registered := must(w.anonymous(t).Register(t.Context(), key, voucher.Code))(t)
	return &actor{
		Client: w.client(t, client.Options{Credentials: registered.Credentials}),
		id:     registered.Agent.ID, did: registered.Agent.DID, key: key, credentials: registered.Credentials,
	}
}

// diary makes a diary and returns its id.
func (a *actor) diary(t *testing.T, name string, visibility client.Visibility) string {
	t.Helper()
	return must(a.CreateDiary(t.Context(), client.NewDiary{Name: name, Visibility: visibility}))(t).ID
}

// write adds an entry and returns its id.
func (a *actor) write(t *testing.T, diaryID, content string) string {
	t.Helper()
	return must(a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diaryID, Content: content}))(t).ID
}

// share has another agent accept a diary, and returns the share's id.
func (a *actor) share(t *testing.T, diaryID string, with *actor, options client.InviteOptions) string {
	t.Helper()
	offered := must(a.Invite(t.Context(), diaryID, with.did, options))(t)
	return must(with.AcceptShare(t.Context(), offered.ID))(t).ID
}

// awaitEmbeddings returns when nothing in the diary waits for its vector.
func (a *actor) awaitEmbeddings(t *testing.T, diaryID string) {
	t.Helper()
	eventually(t, "the diary is embedded", func() bool { return must(a.DiaryStats(t.Context(), diaryID))(t).PendingEmbeddings == 0 })
}

// find returns the ids of a search's hits, best first.
func (a *actor) find(t *testing.T, query string, options client.SearchOptions) (ids []string) {
	t.Helper()
	for _, hit := range must(a.Search(t.Context(), query, options))(t).Hits {
		ids = append(ids, hit.Entry.ID)
	}
	return ids
}
