package e2e

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/protocol"
)

func (w *world) ketoClient(t *testing.T) *keto.Client {
	t.Helper()
	return must(keto.New(w.ory.KetoReadURL, w.ory.KetoWriteURL))(t)
}

// ketoTuples returns all that Keto holds, in order, duplicates included.
func (w *world) ketoTuples(t *testing.T) (all []string) {
	t.Helper()
	for _, namespace := range []string{keto.AgentNamespace, keto.DiaryNamespace} {
		for _, tuple := range must(w.ketoClient(t).List(t.Context(), namespace, ""))(t) {
			all = append(all, tuple.String())
		}
	}
	slices.Sort(all)
	return all
}

func readerTuple(diaryID string, reader *actor) keto.Tuple {
	return keto.Tuple{Namespace: keto.DiaryNamespace, Object: diaryID, Relation: "readers", Agent: reader.id}
}

// plantTuple writes to Keto behind the server's back.
func (w *world) plantTuple(t *testing.T, tuple keto.Tuple) {
	t.Helper()
	body := `{"namespace": "` + tuple.Namespace + `", "object": "` + tuple.Object + `", "relation": "` + tuple.Relation +
		`", "subject_set": {"namespace": "Agent", "object": "` + tuple.Agent + `", "relation": ""}}`
	equal(t, "Keto's answer", send(t, http.MethodPut, w.ory.KetoWriteURL+"/admin/relation-tuples", nil, body).status, http.StatusCreated)
}

func (w *world) emptyKeto(t *testing.T) {
	t.Helper()
	for _, namespace := range []string{keto.AgentNamespace, keto.DiaryNamespace} {
		equal(t, "Keto's answer", send(t, http.MethodDelete, w.ory.KetoWriteURL+"/admin/relation-tuples?namespace="+namespace, nil, "").status, http.StatusNoContent)
	}
}

func TestAnOutageOfKetoDeniesButStillRevokes(t *testing.T) {
	w := newOryWorld(t, quietLog)
	owner := w.founder(t)
	reader, former, invited := w.friend(t, owner), w.friend(t, owner), w.friend(t, owner)
	shared, public := owner.diary(t, "shared", client.VisibilityMoltNet), owner.diary(t, "open", client.VisibilityPublic)
	owner.share(t, shared, reader, client.InviteOptions{})
	doomed, offer := owner.share(t, shared, former, client.InviteOptions{}), must(owner.Invite(t.Context(), shared, invited.did, client.InviteOptions{}))(t)
	cursor := must(reader.EventCursor(t.Context()))(t)
	guarded, second := owner.write(t, shared, "The heron nests by the weir."), owner.write(t, shared, "The heron has left.")
	open := owner.write(t, public, "Anyone may know of the kingfisher.")
	live := connect(t, w.server.URL, reader.header(t))
	live.subscribe(t, "1", followEntries, nil)

	check(t, w.ory.Keto.Stop())
	ids := vars{"diary": shared, "entry": guarded}
	for _, a := range []*actor{owner, reader} {
		for _, query := range []string{
			`query($entry: ID!) { entry(id: $entry) { content } }`,
			`query($entry: ID!) { node(id: $entry) { ... on Entry { content } } }`,
			`query($diary: ID!) { diary(id: $diary) { entries { totalCount nodes { content } } } }`,
			`{ diaries { nodes { entries { nodes { content } } } } }`,
			`{ shares { nodes { diary { entries { nodes { content } } } } } }`,
			`{ search(query: "heron") { edges { snippet } } }`,
		} {
			if r := w.graphql(t, a.header(t), query, ids); r.code() != "UNAVAILABLE" || strings.Contains(r.body, "heron") {
				t.Errorf("%s got %s, want UNAVAILABLE and no text", query, r.body)
			}
		}
	}
	for _, c := range []*client.Client{w.anonymous(t), reader.Client} {
		must(c.Entry(t.Context(), open))(t)
		equal(t, "the public feed", must(c.PublicFeed(client.FeedFilter{}).Page(t.Context(), client.PageOptions{}))(t).Total, 1)
		equal(t, "public hits", len(must(c.Search(t.Context(), "kingfisher", client.SearchOptions{DiaryIDs: []string{public}}))(t).Hits), 1)
	}
	equal(t, "readiness", send(t, http.MethodGet, w.server.URL+"/ready", nil, "").status, http.StatusServiceUnavailable)
	refused(t, client.CodeUnavailable, errorOf(invited.AcceptShare(t.Context(), offer.ID)))
	refused(t, client.CodeUnavailable, errorOf(owner.Invite(t.Context(), public, reader.did, client.InviteOptions{})))
	refused(t, client.CodeUnavailable, errorOf(owner.CreateDiary(t.Context(), client.NewDiary{Name: "new"})))
	refused(t, client.CodeUnavailable, errorOf(w.operator(t).Sync(t.Context())))
	must(owner.RevokeShare(t.Context(), doomed))(t)
	refused(t, client.CodeNotFound, errorOf(former.Entry(t.Context(), guarded)))
	// The pong shows that this stream is open and has sent nothing of its backlog.
	behind := connect(t, w.server.URL, reader.header(t))
	behind.subscribe(t, "1", followEntries, vars{"after": cursor})

	check(t, w.ory.Keto.Start(t.Context()))
	refused(t, client.CodeNotFound, errorOf(former.Entry(t.Context(), guarded)))
	refused(t, client.CodeNotFound, errorOf(invited.Entry(t.Context(), guarded)))
	eventually(t, "the revocation reaches Keto", func() bool { return !slices.Contains(w.ketoTuples(t), readerTuple(shared, former).String()) })
	third := owner.write(t, shared, "The heron is back.")
	equal(t, "the stream that waited", []string{behind.hearEntry(t).EntryID, behind.hearEntry(t).EntryID, behind.hearEntry(t).EntryID}, []string{guarded, second, third})
	equal(t, "the stream that was open throughout", live.hearEntry(t).EntryID, third)
	must(invited.AcceptShare(t.Context(), offer.ID))(t)
	must(invited.Entry(t.Context(), guarded))(t)
}

func TestKetoIsAskedAndIsRepairedFromTheDatabase(t *testing.T) {
	// A worker reconciles as it starts, which must not be mistaken for the work of sync.
	w := newOryWorld(t, func(c *app.Config) { c.Role = app.RoleAPI })
	owner := w.founder(t)
	reader, outsider := w.friend(t, owner), w.founder(t)
	diary := owner.diary(t, "shared", client.VisibilityMoltNet)
	entry := owner.write(t, diary, "The gate code changed.")
	owner.share(t, diary, reader, client.InviteOptions{})
	right := w.ketoTuples(t)
	for _, tuple := range []string{
		"Agent:" + owner.id + "#self@Agent:" + owner.id, "Agent:" + owner.id + "#vouched_for@Agent:" + reader.id,
		"Agent:" + reader.id + "#vouched_by@Agent:" + owner.id, "Diary:" + diary + "#owner@Agent:" + owner.id, readerTuple(diary, reader).String(),
	} {
		equal(t, "Keto holds "+tuple, slices.Contains(right, tuple), true)
	}
	repair := func(added, removed int) {
		t.Helper()
		equal(t, "the report", *must(w.operator(t).Sync(t.Context()))(t), client.SyncReport{TuplesAdded: added, TuplesRemoved: removed, IdentitiesChecked: 3})
		equal(t, "the tuples", w.ketoTuples(t), right)
		must(reader.Entry(t.Context(), entry))(t)
	}
	litter := func() {
		w.plantTuple(t, readerTuple(diary, outsider))
		w.plantTuple(t, readerTuple(diary, reader))
		w.plantTuple(t, readerTuple("no such diary", reader))
	}
	repair(0, 0)
	refused(t, client.CodeForbidden, errorOf(owner.Sync(t.Context())))

	check(t, w.ketoClient(t).Delete(t.Context(), readerTuple(diary, reader)))
	refused(t, client.CodeNotFound, errorOf(reader.Entry(t.Context(), entry)))
	equal(t, "hits without the tuple", reader.find(t, "gate", client.SearchOptions{Mode: client.SearchKeyword}), nil)
	repair(1, 0)

	litter()
	refused(t, client.CodeNotFound, errorOf(outsider.Entry(t.Context(), entry)))
	repair(0, 3)

	w.emptyKeto(t)
	refused(t, client.CodeNotFound, errorOf(owner.Entry(t.Context(), entry)))
	refused(t, client.CodeForbidden, errorOf(owner.Sign(t.Context(), protocol.GenerateKey(), "As whom?")))
	repair(len(right), 0)

	w.replica(t, func(c *app.Config) { c.Role, c.SyncInterval = app.RoleWorker, 300*time.Millisecond })
	for _, damage := range []func(){func() { w.emptyKeto(t) }, litter} {
		damage()
		eventually(t, "the schedule repairs Keto", func() bool { return slices.Equal(w.ketoTuples(t), right) })
	}
}
