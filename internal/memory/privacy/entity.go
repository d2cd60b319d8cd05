// Package privacy keeps what narrows an entry's audience: who told it, whom it is
// about, who it is granted to, and who has consented to that.
//
// It records and explains. The rule itself is part of the access rule, and this
// package asks it like any other reader.
package privacy

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/memory/index"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Steward keeps the confidences of all agents.
type Steward struct {
	DB       *store.DB
	Gate     *access.Gate
	Agents   *agent.Registry
	Index    *index.Index
	Embedder *index.Embedder
	Limits   limit.Limits
}

// Anyone stands for every entity.
const Anyone = "*"

// mostListed bounds each list in an entry's terms and in an acquaintance.
const mostListed = 50

var (
	entityPattern = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.-]*:[^\s\p{Z}\p{Cc}\p{Cf}]+$`)
	agentPattern  = regexp.MustCompile(`^si:[0-9a-f]{16}$`)
	// qualified is a context or a group with its owner in its name.
	qualified = regexp.MustCompile(`^(ctx|group):[0-9a-f]{16}/`)
)

// A kind is a set of the sorts of entity.
type kind uint8

const (
	individual kind = 1 << iota
	topic
	circle
	anyone

	subject = individual | topic
	grantee = individual | circle | anyone
)

func kindOf(entity string) kind {
	switch namespace, _, _ := strings.Cut(entity, ":"); namespace {
	case Anyone:
		return anyone
	case "topic", "condition":
		return topic
	case "ctx", "group":
		return circle
	case "role":
		return 0
	}
	return individual
}

var kindNames = map[kind]string{0: "a role, and roles grant nothing", topic: "a topic", circle: "a context or a group", anyone: "anyone", individual: "an individual"}

// hasKey reports whether an entity is an agent, which speaks for itself.
func hasKey(entity string) bool { return agentPattern.MatchString(entity) }

func entityOf(a *ent.Agent) string { return "si:" + strings.TrimPrefix(a.Did, "did:moltrust:") }

func didOf(entity string) string { return "did:moltrust:" + strings.TrimPrefix(entity, "si:") }

// speaker is an agent, in whose words entities are read and written.
type speaker struct {
	*Steward
	*ent.Agent
	entity string
}

func (s *Steward) me(ctx context.Context) (*speaker, error) {
	if _, err := caller.Agent(ctx); err != nil {
		return nil, err
	}
	me, err := s.Agents.Viewer(ctx)
	if err != nil {
		return nil, err
	}
	return s.as(me), nil
}

func (s *Steward) as(a *ent.Agent) *speaker { return &speaker{s, a, entityOf(a)} }

// parse returns an entity as it is stored: an agent by its si: id, however it was
// named, and a context or a group with its owner.
func (me *speaker) parse(ctx context.Context, field, text string, allowed kind) (string, error) {
	if err := limit.Text(field, text, limit.NameLength); err != nil {
		return "", err
	}
	if ref, err := protocol.ParseRef(text); err == nil {
		known, err := me.Agents.Find(ctx, field, text)
		if err != nil {
			return "", err
		}
		if text = ref.ID.Entity(); known != nil {
			text = entityOf(known)
		}
	}
	if text != Anyone && !entityPattern.MatchString(text) {
		return "", fault.Invalid(field, "%.80q is no entity; write namespace:id without spaces, as in human:sean, or name an agent", text)
	}
	k := kindOf(text)
	if k&allowed == 0 {
		return "", fault.Invalid(field, "%s can't be in %s: it is %s", text, field, kindNames[k])
	}
	if k == circle && !qualified.MatchString(text) {
		text = strings.Replace(text, ":", me.prefix(), 1)
	}
	return text, nil
}

// parseAll returns the entities in order, without repeats. A nil list stays nil.
func (me *speaker) parseAll(ctx context.Context, field string, texts []string, allowed kind, most int) (_ []string, err error) {
	if len(texts) > most {
		return nil, fault.TooMuch(field, "%s has %d entities, and the limit is %d", field, len(texts), most)
	}
	entities := slices.Clone(texts)
	for i, text := range texts {
		if entities[i], err = me.parse(ctx, field, text, allowed); err != nil {
			return nil, err
		}
	}
	slices.Sort(entities)
	return slices.Compact(entities), nil
}

func (me *speaker) prefix() string { return ":" + strings.TrimPrefix(me.entity, "si:") + "/" }

// show undoes parse for the speaker's own contexts and groups.
func (me *speaker) show(entity string) string {
	if !qualified.MatchString(entity) || !strings.HasPrefix(entity[strings.Index(entity, ":"):], me.prefix()) {
		return entity
	}
	return strings.Replace(entity, me.prefix(), ":", 1)
}

func (me *speaker) showAll(entities []string) []string {
	shown := slices.Clone(entities)
	for i, entity := range entities {
		shown[i] = me.show(entity)
	}
	return shown
}

// union is never nil, since a stored null would not be a list.
func union(lists ...[]string) []string {
	all := append([]string{}, slices.Concat(lists...)...)
	slices.Sort(all)
	return slices.Compact(all)
}

func without(list, unwanted []string) []string {
	return slices.DeleteFunc(union(list), func(entity string) bool { return slices.Contains(unwanted, entity) })
}

// mayWiden refuses a change that lets someone hear more, unless the caller may share.
func mayWiden(ctx context.Context) error {
	who := caller.From(ctx)
	if who.Restriction != nil {
		return who.Restriction
	}
	return who.Require(caller.DiaryShare)
}
