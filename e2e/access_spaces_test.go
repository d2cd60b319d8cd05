package e2e

import (
	"cmp"
	"crypto/rand"
	"maps"
	"net/http"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// spacesMatrix is testdata/access/spaces.yaml, which explains its parts.
type spacesMatrix struct {
	Callers []string
	Paths   []struct {
		Path accessPath `yaml:",inline"`
		Gets map[string]string
	}
}

func (s suite) EveryCallerGetsOfASpaceWhatTheMatrixSays(t *testing.T) {
	var matrix spacesMatrix
	readAccessFile(t, "spaces.yaml", &matrix)
	stages := s.stageSpace(t)
	equal(t, "the callers on stage", len(stages), len(matrix.Callers))
	for _, row := range matrix.Paths {
		path := row.Path
		if path.surface = "graphql.yaml"; strings.HasPrefix(path.Query, `{"name"`) {
			path.surface = mcpSurface
		}
		for _, name := range matrix.Callers {
			stage, want := stages[name], cmp.Or(row.Gets[strings.Replace(name, "restricted", "member", 1)], row.Gets["others"])
			if name == "anonymous" || name == "operator" {
				if path.surface == mcpSurface {
					continue
				}
				want = cmp.Or(row.Gets["keyless"], string(client.CodeUnauthenticated))
			}
			if stage.facts["membership"] != "" || !strings.Contains(path.Query, "$membership") {
				path.Name = row.Path.Name + " as " + name
				stage.expect(t, path, want)
			}
		}
	}
}

// stageSpace returns one space as each caller finds it.
func (w *world) stageSpace(t *testing.T) map[string]*accessStage {
	t.Helper()
	ctx, owner := t.Context(), w.founder(t)
	facts := accessFacts{"space": must(owner.CreateSpace(ctx, client.NewSpace{Name: "desk"}))(t).ID, "text": "Heron " + rand.Text()}
	agents, memberships := map[string]*actor{"owner": owner, "stranger": w.founder(t)}, map[string]string{}
	for _, name := range []string{"member", "invitee", "former member", "excluded", "suspended", "restricted", "colleague"} {
		agents[name] = w.friend(t, owner)
		if memberships[name] = must(owner.InviteToSpace(ctx, facts["space"], agents[name].did))(t).ID; name != "invitee" {
			must(agents[name].AcceptMembership(ctx, memberships[name]))(t)
		}
	}
	facts["cursor"], facts["otherMembership"], facts["newcomer"] = must(owner.EventCursor(ctx))(t), memberships["colleague"], w.friend(t, owner).did
	facts["message"] = must(agents["colleague"].SendMessage(ctx, client.NewMessage{SpaceID: facts["space"], Content: facts["text"]}))(t).ID
	delete(agents, "colleague")
	must(owner.EndMembership(ctx, memberships["former member"]))(t)
	must(w.operator(t).SuspendAgent(ctx, agents["suspended"].did, "For a test."))(t)
	w.court(t).exclude(t, agents["excluded"].id, true)
	w.court(t).restrict(t, agents["restricted"].id, true)

	cast := &accessCast{world: w, headers: map[string]http.Header{"anonymous": nil, "operator": w.adminHeader()}, missing: map[[3]string]string{}}
	for name, agent := range agents {
		cast.headers[name] = agent.header(t)
	}
	stages := map[string]*accessStage{}
	for name := range cast.headers {
		stages[name] = &accessStage{accessCast: cast, caller: accessCaller{Is: name}, facts: maps.Clone(facts)}
		stages[name].facts["membership"] = memberships[name]
	}
	return stages
}
