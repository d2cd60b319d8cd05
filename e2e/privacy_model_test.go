package e2e

import (
	"slices"
	"strings"
	"time"
)

// The rules of privacy, as plainly as they can be put. Nothing here knows how the server works.

// stranger is anyone at all as a grantee, everything as a scope, and nobody known as a listener.
const stranger = "*"

type rules struct {
	now      func() time.Time
	circles  map[string]*modelCircle
	consents []*modelConsent
	// guardians are by the agent that recorded them, and the ward.
	guardians map[[2]string][]string
}

type modelCircle struct {
	members []string
	open    bool
}

type modelDiary struct {
	id, owner               string
	public, private, signed bool
	members                 []string
}

type modelEntry struct {
	id, tag, author, source, context string
	diary                            *modelDiary
	restricted, deleted, hidden      bool
	subjects                         []string
	// grants is nil if none was ever named.
	grants      []string
	derivedFrom []*modelEntry
}

type modelConsent struct {
	id, speaker, grantor, grantee, scope, holder string
	delegation, revoked                          bool
	expires                                      time.Time
	under                                        *modelConsent
}

// reads is whether a caller gets an entry, in a context or, with "", outside any.
func (r *rules) reads(caller, context string, e *modelEntry) bool {
	if e.deleted || !e.diary.admits(caller) || (e.restricted || e.hidden) && !r.hears(caller, e, true) {
		return false
	}
	return every(r.audience(caller, context), func(listener string) bool { return r.hears(listener, e, false) })
}

func (d *modelDiary) admits(who string) bool { return d.public || slices.Contains(d.members, who) }

// audience is everyone present but the caller.
func (r *rules) audience(caller, context string) []string {
	if context == "" {
		return nil
	}
	c := r.circles[context]
	if c == nil || !slices.Contains(c.members, caller) {
		return []string{stranger}
	}
	others := without(c.members, caller)
	if c.open || len(others) == 0 {
		others = append(others, stranger)
	}
	return others
}

// hears is whether an entry's privacy lets it reach someone. Shares count only for the caller.
func (r *rules) hears(who string, e *modelEntry, isCaller bool) bool {
	if e.hidden { // What was derived from it is not hidden with it.
		return who == e.author
	}
	return e.restricted && who == e.author || every(e.lineage(), func(step *modelEntry) bool {
		switch {
		case step.deleted:
			return false
		case step.source == "" && step.subjects == nil && step.grants == nil:
			return step.diary.public || isCaller && step.diary.admits(who)
		case who == step.author, who == step.source && (step.grants == nil || len(step.grants) > 0):
			return true
		}
		return slices.ContainsFunc(step.grants, func(grantee string) bool { return r.reaches(grantee, who) }) && r.missing(who, step) == nil
	})
}

// lineage is an entry and all that it goes back to.
func (e *modelEntry) lineage() []*modelEntry {
	all := []*modelEntry{e}
	for _, source := range e.derivedFrom {
		all = append(all, source.lineage()...)
	}
	return all
}

func (r *rules) reaches(grantee, who string) bool {
	c := r.circles[grantee]
	return grantee == stranger || grantee == who || c != nil && slices.Contains(c.members, who)
}

// missing is the parties that have not agreed to someone's hearing an entry.
func (r *rules) missing(who string, e *modelEntry) (parties []string) {
	for _, party := range e.parties() {
		voices := r.speakFor(e.author, party)
		agrees := func(c *modelConsent) bool {
			return r.live(c) && !c.delegation && slices.Contains(voices, c.grantor) && c.covers(e) && r.reaches(c.grantee, who)
		}
		if who != party && !slices.Contains(voices, who) && !slices.ContainsFunc(r.consents, agrees) {
			parties = append(parties, party)
		}
	}
	return parties
}

// speakFor is a party's guardians, as an author has recorded them, or else the party.
func (r *rules) speakFor(author, party string) []string {
	if guardians := r.guardians[[2]string{author, party}]; len(guardians) > 0 {
		return guardians
	}
	return []string{party}
}

// parties is those with a say in an entry.
func (e *modelEntry) parties() []string {
	return slices.DeleteFunc(append([]string{e.source}, e.subjects...), func(party string) bool {
		return party == "" || party == e.author || strings.HasPrefix(party, "topic:")
	})
}

func (r *rules) live(c *modelConsent) bool {
	return !c.revoked && (c.expires.IsZero() || r.now().Before(c.expires)) && (c.under == nil || r.live(c.under))
}

func (c *modelConsent) covers(e *modelEntry) bool {
	scopes := append([]string{stranger, e.id, e.context, e.source}, e.subjects...)
	grantedThere := strings.HasPrefix(c.scope, "ctx:") && slices.Contains(e.grants, c.scope)
	return (c.holder == "" || c.holder == e.author) && (slices.Contains(scopes, c.scope) || grantedThere)
}

func every[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

func without(items []string, item string) []string {
	return slices.DeleteFunc(slices.Clone(items), func(other string) bool { return other == item })
}
