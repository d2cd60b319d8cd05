package e2e

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2/ast"

	"github.com/exuvia-dev/exuvia/client"
)

// sanctionsFile is testdata/access/sanctions.yaml, which explains its parts.
type sanctionsFile struct {
	Situations map[string]accessSituation
	Mutations  map[string][]string
}

type accessSituation struct {
	Sanction    accessSanction `yaml:",inline"`
	Scene, Like string
	Callers     []string
	Except      map[string]string
}

// accessSanction hides the scene's entry, or names one of its agents.
type accessSanction struct {
	Hidden               bool
	Restricted, Excluded string
}

func (s accessSanction) silences(agent string) bool {
	return s.Restricted == agent || s.Excluded == agent
}

func loadSanctions(t *testing.T) (file sanctionsFile) {
	t.Helper()
	readAccessFile(t, "sanctions.yaml", &file)
	return file
}

// impose puts the stage's sanction in force, or lifts it.
func (s *accessStage) impose(t *testing.T, on bool) {
	t.Helper()
	switch sanction := s.sanction; {
	case sanction.Hidden:
		s.court.hide(t, s.facts["entry"], on)
	case sanction.Restricted != "":
		s.court.restrict(t, s.agents[sanction.Restricted].id, on)
	case sanction.Excluded != "":
		s.court.exclude(t, s.agents[sanction.Excluded].id, on)
	}
}

func (s suite) EverySanctionHoldsOnEveryPath(t *testing.T) {
	if s.ory != nil {
		t.Skip("Keto knows nothing of sanctions, and can only take more away")
	}
	matrix, paths := loadAccessMatrix(t)
	cast, court, situations := newAccessCast(t, s.world), s.court(t), loadSanctions(t).Situations
	for _, title := range slices.Sorted(maps.Keys(situations)) {
		situation := situations[title]
		for _, name := range situation.Callers {
			stage := &accessStage{
				accessCast: cast, scene: matrix.Scenes[situation.Scene], caller: matrix.Callers[name], sanction: situation.Sanction, court: court,
			}
			clear(cast.missing) // A sanction can change what an unknown ID gets, too.
			t.Run(title+"/"+name, func(t *testing.T) {
				defer stage.strike(t)
				for _, path := range paths {
					if (path.surface != mcpSurface || cast.agents[stage.caller.Is] != nil) && stage.prepare(t, path) {
						stage.expect(t, path, situation.outcome(matrix, path, name))
					}
				}
			})
		}
	}
}

func (s accessSituation) outcome(matrix accessMatrix, path accessPath, caller string) string {
	usual := matrix.outcome(path.Rule, s.Scene, cmp.Or(s.Like, caller))
	if usual == string(client.CodeUnauthenticated) {
		return usual
	}
	return cmp.Or(s.Except[path.Name], s.Except[path.Rule], usual)
}

func TestEveryExceptionForASanctionNamesAPathOrARule(t *testing.T) {
	_, paths := loadAccessMatrix(t)
	for title, situation := range loadSanctions(t).Situations {
		for name := range situation.Except {
			if !slices.ContainsFunc(paths, func(p accessPath) bool { return p.Name == name || p.Rule == name }) {
				t.Errorf("%q makes an exception of %q, which is unknown", title, name)
			}
		}
	}
}

// whenExcluded spells a mutation's directive as sanctions.yaml does.
func whenExcluded(field *ast.FieldDefinition) string {
	switch {
	case !strings.Contains(directiveArgument(field, "allow", "callers"), "AGENT"):
		return "the operator's"
	case directiveArgument(field, "allow", "excluded") == "true":
		return "in full"
	case directiveArgument(field, "allow", "restricted") == "true":
		return "without widening"
	}
	return "refused"
}

func (s suite) EveryMutationDecidesWhatAnExcludedAgentGets(t *testing.T) {
	schema, decided, agent := apiSchema(t), loadSanctions(t).Mutations, s.founder(t)
	s.court(t).exclude(t, agent.id, true)
	header, directed := agent.header(t), map[string][]string{}
	for _, field := range ownFields(schema.Mutation) {
		gets := whenExcluded(field)
		if directed[gets] = append(directed[gets], field.Name); gets == "refused" {
			refusal := s.firstRefusal(t, header, "mutation { "+sampleSelection(schema, field)+" }")
			equal(t, field.Name, []any{refusal["code"], refusal["reason"]}, []any{"FORBIDDEN", "EXCLUDED"})
		}
	}
	for gets := range decided {
		slices.Sort(decided[gets])
		slices.Sort(directed[gets])
	}
	equal(t, "the mutations in testdata/access/sanctions.yaml, and by their directives", directed, decided)
}
