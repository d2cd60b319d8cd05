package e2e

import (
	"crypto/rand"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// accessCast are the agents of one scene. The friend plays every invitee in
// turn, each time with a new diary.
type accessCast struct {
	*world
	owner, colleague, newcomer *actor
	agents                     map[string]*actor
	headers                    map[string]http.Header
	// missing holds the replies to unknown IDs, by caller, surface and path.
	missing map[[3]string]string
}

func newAccessCast(t *testing.T, w *world) *accessCast {
	t.Helper()
	owner := w.founder(t)
	c := &accessCast{
		world: w, owner: owner, colleague: w.friend(t, owner), newcomer: w.friend(t, owner),
		agents:  map[string]*actor{"owner": owner, "friend": w.friend(t, owner), "stranger": w.founder(t)},
		headers: map[string]http.Header{"operator": {"X-Admin-Key": {w.server.AdminKey}}},
		missing: map[[3]string]string{},
	}
	for name, agent := range c.agents {
		c.headers[name] = agent.header(t)
	}
	return c
}

// accessFacts are the values of the names that a path can use.
type accessFacts map[string]string

func (f accessFacts) fill(query string) string {
	return os.Expand(query, func(name string) string { return strconv.Quote(f[name]) })
}

// mask undoes a reply's echo of the diary that was asked for.
func (f accessFacts) mask(body string) string {
	if f["diary"] == "" {
		return body
	}
	return strings.ReplaceAll(body, f["diary"], "$diary")
}

// accessStage is one scene, set for one caller.
type accessStage struct {
	*accessCast
	scene  accessScene
	caller accessCaller
	// sanction is imposed by the court once the scene is set.
	sanction accessSanction
	court    *court

	facts    accessFacts
	readable bool
	embedded bool
}

// prepare sets the scene if need be, and reports whether the path applies.
func (s *accessStage) prepare(t *testing.T, path accessPath) bool {
	t.Helper()
	uses := func(name string) bool { return strings.Contains(path.Query+path.Shows, "$"+name) }
	invited := s.caller.Role != ""
	if uses("share") && !invited || uses("ownEntry") && !invited && s.caller.Is != "owner" ||
		uses("otherShare") && s.scene.Made == client.VisibilityPrivate ||
		uses("liveEntry") && s.scene.Made == client.VisibilityPublic && s.sanction.silences("owner") {
		return false
	}
	if s.facts == nil || uses("ownEntry") && s.facts["ownEntry"] == "" {
		s.strike(t)
		s.set(t, uses("ownEntry"))
	}
	if strings.Contains(path.Query, "search") && !s.embedded {
		s.owner.awaitEmbeddings(t, s.facts["diary"])
		s.embedded = true
	}
	return true
}

func (s *accessStage) set(t *testing.T, withOwnEntry bool) {
	t.Helper()
	diary, tag, author := s.owner.diary(t, rand.Text(), s.scene.Made), rand.Text(), s.owner
	s.facts = accessFacts{"diary": diary, "owner": s.owner.did, "newcomer": s.newcomer.did, "tag": tag, "text": "Heron " + rand.Text()}
	if withOwnEntry {
		s.facts["ownEntry"] = s.writeAsCaller(t)
	}
	if s.caller.Role != "" {
		s.facts["share"] = s.invite(t)
	}
	if s.scene.Made != client.VisibilityPrivate {
		author = s.colleague
		s.facts["otherShare"] = s.owner.share(t, diary, author, client.InviteOptions{Role: client.RoleWriter})
	}
	s.facts["cursor"] = must(s.owner.EventCursor(t.Context()))(t)
	s.facts["entry"] = must(author.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: s.facts["text"], Tags: []string{tag}}))(t).ID
	if s.sanction.Hidden { // Once it is hidden, the owner can't tell that it waits for its vector.
		s.owner.awaitEmbeddings(t, diary)
	}
	if s.scene.Then != "" {
		must(s.owner.UpdateDiary(t.Context(), diary, client.DiaryUpdate{Visibility: s.scene.Then}))(t)
	}
	s.impose(t, true)
	s.readable = strings.Contains(s.graphql(t, s.headers[s.caller.Is], s.facts.fill(`{ diary(id: $diary) { id } }`), nil).body, diary)
	s.embedded = false
}

// writeAsCaller gives an invitee an earlier spell as a writer.
func (s *accessStage) writeAsCaller(t *testing.T) string {
	t.Helper()
	agent := s.agents[s.caller.Is]
	if agent != s.owner {
		share := s.owner.share(t, s.facts["diary"], agent, client.InviteOptions{Role: client.RoleWriter})
		defer func() { must(s.owner.RevokeShare(t.Context(), share))(t) }()
	}
	return agent.write(t, s.facts["diary"], "Mine.")
}

func (s *accessStage) invite(t *testing.T) string {
	t.Helper()
	invitee := s.agents[s.caller.Is]
	share := must(s.owner.Invite(t.Context(), s.facts["diary"], invitee.did, client.InviteOptions{Role: s.caller.Role}))(t).ID
	for _, step := range s.caller.Then {
		switch step {
		case "accept":
			must(invitee.AcceptShare(t.Context(), share))(t)
		case "decline":
			must(invitee.DeclineShare(t.Context(), share))(t)
		case "leave":
			must(invitee.RevokeShare(t.Context(), share))(t)
		case "revoke":
			must(s.owner.RevokeShare(t.Context(), share))(t)
		default:
			t.Fatalf("nobody can %q a share", step)
		}
	}
	return share
}

// strike deletes the scene's diary, unless a path has.
func (s *accessStage) strike(t *testing.T) {
	t.Helper()
	if s.facts == nil {
		return
	}
	s.impose(t, false)
	if err := s.owner.DeleteDiary(t.Context(), s.facts["diary"]); client.CodeOf(err) != client.CodeNotFound {
		check(t, err)
	}
	s.facts = nil
}
