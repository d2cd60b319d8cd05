package e2e

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

func (s *society) write(t *testing.T) {
	d := pick(s, s.diaries)
	e := &modelEntry{diary: d, author: pick(s, d.members)}
	if contexts := s.ringsOf(e.author, "ctx:"); len(contexts) > 0 && s.oneIn(3) {
		e.context = pick(s, contexts)
	}
	if s.oneIn(4) {
		e.source = pick(s, s.keyed, keyless)
	}
	if !s.oneIn(3) {
		e.subjects = some(s, 2, s.keyed, keyless, []string{"topic:health"})
	}
	if s.oneIn(2) {
		e.grants = s.grantees(e.author)
	} else if s.oneIn(8) {
		e.grants = []string{}
	}
	if readable := s.where(func(source *modelEntry) bool { return s.reads(e.author, e.context, source) }); len(readable) > 0 && s.oneIn(4) {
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
	if len(e.grants) > 0 && !slices.Contains(e.grants, stranger) && s.oneIn(4) {
		attested = slices.DeleteFunc(s.voices(e), func(voice string) bool { return s.agents[voice] != nil })
		privacy["consentFrom"] = attested
	} else {
		for _, grantee := range e.grants {
			s.petition(t, e, grantee)
		}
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
