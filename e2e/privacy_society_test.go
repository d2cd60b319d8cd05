package e2e

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// society is some agents that act at random, and the model of what they have done.
type society struct {
	rules
	*world
	dice      *rand.Rand
	moderator *court
	agents    map[string]*confidant
	keyed     []string
	rings     []string // The contexts and groups.
	diaries   []*modelDiary
	shares    map[[2]string]string
	entries   []*modelEntry
	// cursor lies before the first entry.
	cursor string
}

var keyless = []string{"human:sean", "human:kid", "dog:bella"}

// A round moves the clock so far. Consents expire in the middle of one, well away from any read.
const round = 10 * time.Minute

func pick[T any](s *society, from ...[]T) T {
	all := slices.Concat(from...)
	return all[s.dice.IntN(len(all))]
}

// some picks from one to most, without repeats.
func some[T comparable](s *society, most int, from ...[]T) (picked []T) {
	for range 1 + s.dice.IntN(most) {
		if next := pick(s, from...); !slices.Contains(picked, next) {
			picked = append(picked, next)
		}
	}
	return picked
}

func (s *society) oneIn(n int) bool { return s.dice.IntN(n) == 0 }

func newSociety(t *testing.T, w *world, seed uint64) *society {
	s := &society{
		rules: rules{now: w.clock.now, circles: map[string]*modelCircle{}, guardians: map[[2]string][]string{}},
		world: w, moderator: w.court(t), agents: map[string]*confidant{}, shares: map[[2]string]string{},
		dice: rand.New(rand.NewPCG(seed, 0)), //nolint:gosec // A run must repeat.
	}
	patron := w.founder(t)
	for range 4 {
		a := w.confidant(t, w.friend(t, patron))
		s.agents[a.entity], s.keyed = a, append(s.keyed, a.entity)
	}
	s.found(t, &modelDiary{owner: s.keyed[0], public: true}, s.keyed)
	s.found(t, &modelDiary{owner: s.keyed[1]}, s.keyed)
	s.found(t, &modelDiary{owner: s.keyed[2], signed: true}, some(s, 5, s.keyed))
	s.found(t, &modelDiary{owner: s.keyed[3]}, some(s, 3, s.keyed))
	s.found(t, &modelDiary{owner: pick(s, s.keyed), private: true}, nil)
	for i, namespace := range []string{"ctx:", "ctx:", "ctx:", "group:"} {
		s.rings = append(s.rings, namespace+strings.TrimPrefix(s.keyed[i], "si:")+"/ring")
		s.gather(t, i)
	}
	s.cursor = must(s.agents[s.keyed[0]].EventCursor(t.Context()))(t)
	return s
}

func (d *modelDiary) visibility() client.Visibility {
	switch {
	case d.public:
		return client.VisibilityPublic
	case d.private:
		return client.VisibilityPrivate
	}
	return client.VisibilityMoltNet
}

func (s *society) found(t *testing.T, d *modelDiary, writers []string) {
	owner := s.agents[d.owner]
	d.id = must(owner.CreateDiary(t.Context(), client.NewDiary{Name: fmt.Sprint(len(s.diaries)), Visibility: d.visibility(), Signed: d.signed}))(t).ID
	for _, writer := range without(writers, d.owner) {
		s.shares[[2]string{d.id, writer}] = owner.share(t, d.id, s.agents[writer].actor, client.InviteOptions{Role: client.RoleWriter})
	}
	d.members, s.diaries = append(without(writers, d.owner), d.owner), append(s.diaries, d)
}

// gather gives an agent's circle new members.
func (s *society) gather(t *testing.T, i int) {
	c := &modelCircle{members: append(without(some(s, 3, s.keyed, s.keyed, keyless), s.keyed[i]), s.keyed[i]), open: s.oneIn(6)}
	mutation := map[bool]string{true: "saveContext", false: "saveGroup"}[strings.HasPrefix(s.rings[i], "ctx:")]
	s.agents[s.keyed[i]].does(t, mutation, vars{"name": "ring", "members": c.members, "open": c.open})
	s.circles[s.rings[i]] = c
}

// ringsOf lists the circles of a namespace that an agent is in.
func (s *society) ringsOf(who, namespace string) []string {
	return slices.DeleteFunc(slices.Clone(s.rings), func(ring string) bool { return !strings.HasPrefix(ring, namespace) || !s.reaches(ring, who) })
}

func (s *society) act(t *testing.T) {
	pick(s, slices.Repeat([]func(*testing.T){s.write, s.write, s.consent}, 4), slices.Repeat([]func(*testing.T){s.narrowOrWiden, s.revoke, s.guard}, 2),
		[]func(*testing.T){s.revoke, s.remove, s.reshare, s.moderate, s.moderate, func(t *testing.T) { s.gather(t, s.dice.IntN(len(s.rings))) }})(t)
}

func (s *society) where(holds func(*modelEntry) bool) []*modelEntry {
	return slices.DeleteFunc(slices.Clone(s.entries), func(e *modelEntry) bool { return e.deleted || !holds(e) })
}

func (s *society) remove(t *testing.T) {
	e := pick(s, s.where(func(e *modelEntry) bool { return !e.diary.signed }))
	s.agents[e.diary.owner].does(t, "deleteEntry", vars{"id": e.id})
	e.deleted = true
}

// moderate hides an entry, or restores one.
func (s *society) moderate(t *testing.T) {
	e := pick(s, s.where(func(*modelEntry) bool { return true }))
	if hidden := s.where(func(e *modelEntry) bool { return e.hidden }); len(hidden) > 0 && s.oneIn(3) {
		e = pick(s, hidden)
	}
	e.hidden = !e.hidden
	s.moderator.hide(t, e.id, e.hidden)
}

// reshare opens or closes a diary, or revokes one of its shares. It leaves the first diary to everyone.
func (s *society) reshare(t *testing.T) {
	d := pick(s, s.diaries[1:4])
	if member := pick(s, d.members); member != d.owner && s.oneIn(2) {
		must(s.agents[d.owner].RevokeShare(t.Context(), s.shares[[2]string{d.id, member}]))(t)
		d.members = without(d.members, member)
		return
	}
	d.public = !d.public
	must(s.agents[d.owner].UpdateDiary(t.Context(), d.id, client.DiaryUpdate{Visibility: d.visibility()}))(t)
}

func idsOf(entries []*modelEntry) []string {
	ids := map[string]bool{}
	for _, e := range entries {
		ids[e.id] = true
	}
	return slices.Sorted(maps.Keys(ids))
}
