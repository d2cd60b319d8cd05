package e2e

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

// consent has those with a say in an entry agree to one of its grantees, or to someone else.
func (s *society) consent(t *testing.T) {
	if granted := s.where(func(e *modelEntry) bool { return len(e.parties()) > 0 && len(e.grants) > 0 }); len(granted) > 0 {
		e := pick(s, granted)
		s.petition(t, e, pick(s, []string{pick(s, e.grants), pick(s, e.grants), pick(s, s.keyed), pick(s, s.keyed, keyless, s.rings)}))
	}
}

// petition asks for the consent that a grantee lacks. Some of it is for another scope or holder.
func (s *society) petition(t *testing.T, e *modelEntry, grantee string) {
	for _, party := range s.missing(grantee, e) {
		c := &modelConsent{grantor: pick(s, s.speakFor(e.author, party)), grantee: grantee, holder: e.author}
		c.scope = pick(s, without(slices.Concat([]string{pick(s, []string{stranger}, s.rings[:3]), e.id, e.id, e.context, party}, e.subjects), ""))
		if c.scope != e.id && s.oneIn(8) {
			c.holder = pick(s, s.keyed)
		}
		if s.oneIn(2) {
			c.expires = s.nextExpiry()
		}
		if s.oneIn(4) {
			c.under = s.delegate(t, *c)
		}
		s.give(t, c)
	}
}

func (s *society) nextExpiry() time.Time {
	return s.now().Add(round/2 + time.Duration(s.dice.IntN(3)/2)*round).Truncate(time.Second)
}

// give records a consent in one of the ways that are open to its grantor.
func (s *society) give(t *testing.T, c *modelConsent) {
	input := vars{"grantee": c.grantee, "scope": c.scope, "delegation": c.delegation}
	var expires *time.Time
	if !c.expires.IsZero() {
		input["expiresAt"], expires = c.expires, &c.expires
	}
	grantor, forOneEntry := s.agents[c.grantor], len(c.scope) == 36
	if c.under != nil {
		c.holder = c.under.holder
	} else if grantor != nil && !forOneEntry && s.oneIn(2) {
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
		c.speaker, input["onBehalfOf"] = c.under.grantee, c.grantor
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

// delegate has a consent's grantor leave it to an agent, unless it has a delegate already.
func (s *society) delegate(t *testing.T, d modelConsent) *modelConsent {
	if slices.ContainsFunc(s.consents, func(c *modelConsent) bool { return c.delegation && c.grantor == d.grantor && s.live(c) }) {
		return nil
	}
	d.grantee, d.delegation, d.expires = pick(s, without(s.keyed, d.grantor)), true, s.nextExpiry()
	if s.give(t, &d); d.id == "" {
		return nil
	}
	return &d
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
