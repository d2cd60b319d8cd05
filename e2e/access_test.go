package e2e

import (
	"bytes"
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"go.yaml.in/yaml/v3"

	"github.com/exuvia-dev/exuvia/client"
)

// accessSurfaces maps each file of paths to the way in which they are tried.
var accessSurfaces = map[string]func(*accessStage, *testing.T, accessPath, accessFacts) accessAnswer{
	"graphql.yaml": (*accessStage).tryGraphQL,
	mcpSurface:     (*accessStage).tryMCP,
}

// accessMatrix is testdata/access/matrix.yaml, which explains its parts.
type accessMatrix struct {
	Scenes  map[string]accessScene
	Callers map[string]accessCaller
	Groups  map[string][]string
	Rules   map[string]map[string]map[string]string
}

type accessScene struct{ Made, Then client.Visibility }

type accessCaller struct {
	Is   string
	Role client.Role
	Then []string
}

type accessPath struct {
	Name, Rule, Query, Shows string
	Spends                   bool

	surface string
}

// accessAnswer is what a caller got: an outcome as the rules name them, and the
// reply in full.
type accessAnswer struct{ outcome, body string }

func (s suite) EveryCallerGetsWhatTheAccessMatrixSays(t *testing.T) {
	matrix, paths := loadAccessMatrix(t)
	for sceneName, scene := range matrix.Scenes {
		t.Run(sceneName, func(t *testing.T) {
			t.Parallel()
			cast := newAccessCast(t, s.world)
			for _, name := range slices.Sorted(maps.Keys(matrix.Callers)) {
				stage := &accessStage{accessCast: cast, scene: scene, caller: matrix.Callers[name]}
				if stage.caller.Role != "" && scene.Made == client.VisibilityPrivate {
					continue
				}
				t.Run(name, func(t *testing.T) {
					defer stage.strike(t)
					for _, path := range paths {
						if path.surface != mcpSurface && stage.prepare(t, path) {
							stage.expect(t, path, matrix.outcome(path.Rule, sceneName, name))
						}
					}
				})
			}
		})
	}
}

func (s *accessStage) expect(t *testing.T, path accessPath, want string) {
	t.Helper()
	got := accessSurfaces[path.surface](s, t, path, s.facts)
	if got.outcome != want {
		t.Errorf("%s: got %s, want %q: %s", path.Name, got.outcome, want, got.body)
	}
	if got.outcome == "done" && path.Spends {
		s.strike(t)
	}
	if got.outcome != "hidden" && got.outcome != string(client.CodeNotFound) {
		return
	}
	if strings.Contains(got.body, s.facts["text"]) {
		t.Errorf("%s: the entry's text leaks: %s", path.Name, got.body)
	}
	if missing, ok := s.replyIfMissing(t, path); ok && s.facts.mask(got.body) != missing {
		t.Errorf("%s: hidden and missing differ:\n%s\n%s", path.Name, s.facts.mask(got.body), missing)
	}
}

// replyIfMissing tries the path with unknown IDs, if the caller may not know
// of what it names.
func (s *accessStage) replyIfMissing(t *testing.T, path accessPath) (string, bool) {
	t.Helper()
	if path.surface == mcpSurface { // A tool's wording can turn on the caller's own audit log.
		return "", false
	}
	unknown := maps.Clone(s.facts)
	for _, name := range []string{"diary", "entry", "ownEntry", "otherShare", "space", "message", "otherMembership"} {
		unknown[name] = uuid.NewString()
	}
	// A caller that may read a diary is told of it, even where a part is withheld.
	if unknown.fill(path.Query) == s.facts.fill(path.Query) || strings.Contains(path.Query, "$diary") && s.readable {
		return "", false
	}
	key := [3]string{s.caller.Is, path.surface, path.Name}
	if s.missing[key] == "" {
		s.missing[key] = unknown.mask(accessSurfaces[path.surface](s, t, path, unknown).body)
	}
	return s.missing[key], true
}

func (m accessMatrix) outcome(rule, scene, caller string) string {
	outcomes, ofGroup := m.Rules[rule][scene], ""
	for group, callers := range m.Groups {
		if slices.Contains(callers, caller) {
			ofGroup = outcomes[group]
		}
	}
	return cmp.Or(outcomes[caller], ofGroup, outcomes["others"])
}

func loadAccessMatrix(t *testing.T) (matrix accessMatrix, paths []accessPath) {
	t.Helper()
	readAccessFile(t, "matrix.yaml", &matrix)
	for _, surface := range slices.Sorted(maps.Keys(accessSurfaces)) {
		var ofSurface []accessPath
		readAccessFile(t, surface, &ofSurface)
		for _, path := range ofSurface {
			path.surface = surface
			paths = append(paths, path)
		}
	}
	return matrix, paths
}

func readAccessFile(t *testing.T, name string, into any) {
	t.Helper()
	decoder := yaml.NewDecoder(bytes.NewReader(must(os.ReadFile(filepath.Join("testdata", "access", filepath.Base(name))))(t)))
	decoder.KnownFields(true)
	check(t, decoder.Decode(into))
}

func TestTheAccessMatrixHasNoSlipsOfThePen(t *testing.T) {
	matrix, paths := loadAccessMatrix(t)
	for rule, scenes := range matrix.Rules {
		if !slices.ContainsFunc(paths, func(p accessPath) bool { return p.Rule == rule }) {
			t.Errorf("no path follows the rule %q", rule)
		}
		for scene, outcomes := range scenes {
			for who := range outcomes {
				if matrix.Scenes[scene].Made == "" || who != "others" && matrix.Callers[who].Is == "" && matrix.Groups[who] == nil {
					t.Errorf("the rule %q names %q in %q, and one of them is unknown", rule, who, scene)
				}
			}
		}
	}
}
