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
	"github.com/exuvia-dev/exuvia/protocol"
)

// society is some agents that act at random, and the model of what they have done.
type society struct {
	rules
	*world
	dice    *rand.Rand
	agents  map[string]*confidant
	keyed   []string
	rings   []string // The contexts and groups.
	diaries []*modelDiary
	shares  map[[2]string]string
	entries []*modelEntry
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
		world: w, dice: rand.New(rand.NewPCG(seed, 0)), agents: map[string]*confidant{}, shares: map[[2]string]string{},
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
	pick(s, slices.Repeat([]func(*testing.T){s.write, s.consent}, 6), slices.Repeat([]func(*testing.T){s.narrowOrWiden, s.revoke, s.guard}, 2),
		[]func(*testing.T){s.delegate, s.remove, s.reshare, func(t *testing.T) { s.gather(t, s.dice.IntN(len(s.rings))) }})(t)
}

func (s *society) where(holds func(*modelEntry) bool) []*modelEntry {
	return slices.DeleteFunc(slices.Clone(s.entries), func(e *modelEntry) bool { return e.deleted || !holds(e) })
}

func (s *society) write(t *testing.T) {
	d := pick(s, s.diaries)
	e := &modelEntry{diary: d, author: pick(s, d.members)}
	if contexts := s.ringsOf(e.author, "ctx:"); len(contexts) > 0 && s.oneIn(3) {
		e.context = pick(s, contexts)
	}
	if s.oneIn(3) {
		e.source = pick(s, s.keyed, keyless)
	}
	if s.oneIn(2) {
		e.subjects = some(s, 2, s.keyed, keyless, []string{"topic:health"})
	}
	if s.oneIn(2) {
		e.grants = s.grantees(e.author)
	} else if s.oneIn(8) {
		e.grants = []string{}
	}
	if readable := s.where(func(source *modelEntry) bool { return s.reads(e.author, e.context, source) }); len(readable) > 0 && s.oneIn(3) {
		e.derivedFrom = some(s, 2, readable)
	}
	s.enter(t, e)
}

func (s *society) grantees(author string) []string {
	return some(s, 3, s.keyed, keyless, s.ringsOf(author, ""), s.ringsOf(author, ""), []string{stranger})
}

// enter writes an entry. They are dated lines of dialogue, so that search lends their scores to neighbours.
func (s *society) enter(t *testing.T, e *modelEntry) {
	e.tag = fmt.Sprintf("note%03d", len(s.entries))
	privacy := vars{"subjects": e.subjects, "grants": e.grants, "derivedFrom": idsOf(e.derivedFrom)}
	if e.source != "" {
		privacy["source"] = e.source
	}
	var attested []string
	if len(e.grants) > 0 && !slices.Contains(e.grants, stranger) && !s.oneIn(3) {
		attested = slices.DeleteFunc(s.voices(e), func(voice string) bool { return s.agents[voice] != nil })
		privacy["consentFrom"] = attested
	}
	author := s.agents[e.author].in(e.context)
	input := vars{
		"diaryId": e.diary.id, "tags": []string{e.tag}, "privacy": privacy, "createdAt": time.Date(2024, 5, 1, 9, s.dice.IntN(20), len(s.entries), 0, time.UTC),
		"content": fmt.Sprintf("Ann: the lantern %s %s.", e.tag, pick(s, []string{"is lit", "fell in the harbour", "needs oil and a new wick"})),
	}
	if e.diary.signed {
		author.sign(t, input)
	}
	var outcome string
	if e.id, outcome = author.try(t, "createEntry", input); !s.accepted(t, outcome, e.grants) {
		return
	}
	for _, grantor := range attested {
		for _, grantee := range e.grants {
			s.consents = append(s.consents, &modelConsent{grantor: grantor, grantee: grantee, scope: e.id, holder: e.author})
		}
	}
	s.wereConsentedTo(t, e, e.grants)
	if e.grants == nil && e.context != "" {
		e.grants = []string{e.context}
	}
	e.restricted = e.source != "" || e.subjects != nil || e.grants != nil || e.derivedFrom != nil
	s.entries = append(s.entries, e)
}

// voices is those who can consent to an entry.
func (s *society) voices(e *modelEntry) (voices []string) {
	for _, party := range e.parties() {
		voices = append(voices, s.speakFor(e.author, party)...)
	}
	return voices
}

// accepted fails on any refusal but that of a grant.
func (s *society) accepted(t *testing.T, outcome string, grants []string) bool {
	if refusable := len(grants) > 0 && (outcome == "FORBIDDEN CONSENT_MISSING" || outcome == "FORBIDDEN SOURCE_LIMIT"); outcome != "done" && !refusable {
		t.Fatalf("a write with the grants %v got %s", grants, outcome)
	}
	return outcome == "done"
}

func (s *society) wereConsentedTo(t *testing.T, e *modelEntry, grants []string) {
	for _, grantee := range grants {
		if s.circles[grantee] == nil && grantee != e.author && grantee != e.source {
			equal(t, "the consent missing from an accepted grant", s.missing(grantee, e), nil)
		}
	}
}

func (s *society) narrowOrWiden(t *testing.T) {
	e := pick(s, s.where(func(e *modelEntry) bool { return slices.Contains(e.diary.members, e.author) }))
	after, input := *e, vars{"id": e.id}
	var granted []string
	switch {
	case len(e.grants) > 0 && s.oneIn(3):
		input["revoke"], after.grants = e.grants[:1], without(e.grants, e.grants[0])
	case s.oneIn(5):
		input["revokeAll"], after.grants = true, []string{}
	case s.oneIn(4):
		after.subjects = append(some(s, 1, s.keyed, keyless), e.subjects...)
		input["subjects"] = after.subjects
	default:
		granted = s.grantees(e.author)
		input["grant"], after.grants = granted, slices.Concat(e.grants, granted)
	}
	if _, outcome := s.agents[e.author].try(t, "updateEntryPrivacy", input); s.accepted(t, outcome, granted) {
		*e = after
		e.restricted = true
		s.wereConsentedTo(t, e, granted)
	}
}

// consent mostly has someone with a say in an entry agree to one of its grantees.
func (s *society) consent(t *testing.T) {
	c := &modelConsent{grantor: pick(s, s.keyed, keyless), grantee: pick(s, s.keyed, keyless, s.rings, []string{stranger}), scope: stranger, holder: pick(s, s.keyed)}
	if wanting := s.where(func(e *modelEntry) bool { return len(e.parties()) > 0 }); len(wanting) > 0 && !s.oneIn(4) {
		e := pick(s, wanting)
		c.grantor, c.grantee, c.holder = pick(s, s.voices(e)), pick(s, []string{c.grantee}, e.grants, e.grants), e.author
		c.scope = pick(s, without(slices.Concat([]string{stranger, e.id, e.id, e.context, e.source, pick(s, s.rings[:3])}, e.subjects), ""))
		if c.scope != e.id && s.oneIn(5) {
			c.holder = pick(s, s.keyed)
		}
	}
	if s.oneIn(3) {
		c.expires = s.nextExpiry()
	}
	s.give(t, c)
}

func (s *society) nextExpiry() time.Time {
	return s.now().Add(round/2 + time.Duration(s.dice.IntN(2))*round).Truncate(time.Second)
}

// give records a consent in one of the ways that are open to its grantor.
func (s *society) give(t *testing.T, c *modelConsent) {
	input := vars{"grantee": c.grantee, "scope": c.scope, "delegation": c.delegation}
	var expires *time.Time
	if !c.expires.IsZero() {
		input["expiresAt"], expires = c.expires, &c.expires
	}
	grantor, forOneEntry := s.agents[c.grantor], len(c.scope) == 36
	if grantor != nil && !forOneEntry && s.oneIn(2) {
		c.holder = ""
	}
	// A repeat would renew the first, which the examples cover.
	repeats := func(d *modelConsent) bool {
		return d.grantor == c.grantor && d.grantee == c.grantee && d.scope == c.scope && d.holder == c.holder
	}
	switch {
	case slices.ContainsFunc(s.consents, repeats), grantor == nil && c.grantee == stranger:
		return
	case c.under != nil:
		c.speaker, c.holder, input["onBehalfOf"] = c.under.grantee, c.under.holder, c.grantor
		c.id = s.agents[c.speaker].does(t, "giveConsent", input)
	case grantor == nil:
		c.speaker, input["grantor"] = c.holder, c.grantor
		c.id = s.agents[c.speaker].does(t, "attestConsent", input)
	case s.oneIn(2):
		if c.speaker = c.grantor; c.holder != "" {
			input["holder"] = c.holder
		}
		c.id = grantor.does(t, "giveConsent", input)
	default:
		signed := protocol.Consent{Grantee: c.grantee, Scope: c.scope, Delegation: c.delegation, ExpiresAt: expires, Holder: strings.Replace(c.holder, "si:", "did:moltrust:", 1)}
		c.speaker, c.id = c.grantor, s.agents[pick(s, s.keyed)].does(t, "submitConsent", grantor.signConsent(t, signed))
	}
	s.consents = append(s.consents, c)
}

func (s *society) delegate(t *testing.T) {
	grantor := pick(s, s.keyed, keyless)
	if slices.ContainsFunc(s.consents, func(c *modelConsent) bool { return c.delegation && c.grantor == grantor && s.live(c) }) {
		return
	}
	d := &modelConsent{grantor: grantor, grantee: pick(s, without(s.keyed, grantor)), scope: stranger, holder: pick(s, s.keyed), delegation: true, expires: s.nextExpiry()}
	if s.give(t, d); d.id != "" {
		for _, grantee := range some(s, 4, s.keyed, s.rings) {
			s.give(t, &modelConsent{grantor: grantor, grantee: grantee, scope: stranger, holder: d.holder, under: d})
		}
	}
}

func (s *society) revoke(t *testing.T) {
	if live := slices.DeleteFunc(slices.Clone(s.consents), func(c *modelConsent) bool { return c.id == "" || !s.live(c) }); len(live) > 0 {
		c := pick(s, live)
		s.agents[c.speaker].does(t, "revokeConsent", vars{"id": c.id})
		c.revoked = true
	}
}

func (s *society) guard(t *testing.T) {
	author, ward := pick(s, s.keyed), pick(s, keyless[1:])
	guardians := without(some(s, 2, s.keyed, keyless[:1]), author)
	s.agents[author].does(t, "describeEntity", vars{"entity": ward, "guardians": guardians})
	s.guardians[[2]string{author, ward}] = guardians
}

func (s *society) remove(t *testing.T) {
	e := pick(s, s.where(func(e *modelEntry) bool { return !e.diary.signed }))
	s.agents[e.diary.owner].does(t, "deleteEntry", vars{"id": e.id})
	e.deleted = true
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
