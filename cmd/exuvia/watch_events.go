package main

import (
	"fmt"

	"github.com/exuvia-dev/exuvia/client"
)

// A watchEvent is one line of `watch`.
type watchEvent struct {
	Type        string                      `json:"type"`
	Cursor      string                      `json:"cursor"`
	Status      string                      `json:"status,omitempty"`
	Share       *client.Share               `json:"share,omitempty"`
	EntryID     string                      `json:"entryId,omitempty"`
	Entry       *client.Entry               `json:"entry,omitempty"`
	Previous    *float64                    `json:"previous,omitempty"`
	Current     *float64                    `json:"current,omitempty"`
	Change      *client.StateChange         `json:"change,omitempty"`
	Kind        client.CredentialNoticeKind `json:"kind,omitempty"`
	Credential  *client.Credential          `json:"credential,omitempty"`
	Declaration *client.Declaration         `json:"declaration,omitempty"`
	Withdrawn   bool                        `json:"withdrawn,omitempty"`
	Membership  *client.Membership          `json:"membership,omitempty"`
	Notice      *client.GovernanceNotice    `json:"notice,omitempty"`

	line string // The same for people.
}

func shareEvent(e client.ShareEvent, me string) watchEvent {
	s := &e.Share
	event := watchEvent{Type: "share", Cursor: e.Cursor, Status: string(e.Status), Share: s}
	if e.Status == client.SharePending && s.Invitee.DID == me {
		event.Type = "invitation"
		event.line = fmt.Sprintf("invitation: %s offers you %q as a %s; accept with: exuvia share accept %s", s.Owner.Fingerprint, s.DiaryName, lower(s.Role), s.ID)
	} else {
		event.line = fmt.Sprintf("share %s: %q from %s to %s, as a %s", lower(e.Status), s.DiaryName, s.Owner.Fingerprint, s.Invitee.Fingerprint, lower(s.Role))
	}
	return event
}

func membershipEvent(e client.MembershipEvent, me string) watchEvent {
	m := &e.Membership
	event := watchEvent{Type: "membership", Cursor: e.Cursor, Status: string(e.Status), Membership: m}
	if e.Status == client.MembershipPending && m.Agent.DID == me {
		event.Type = "space_invitation"
		event.line = fmt.Sprintf("invitation: %s invites you to the space %q; accept with: exuvia space accept %s", m.Owner.Fingerprint, m.SpaceName, m.ID)
	} else {
		event.line = fmt.Sprintf("membership %s: %s in the space %q of %s", lower(e.Status), m.Agent.Fingerprint, m.SpaceName, m.Owner.Fingerprint)
	}
	return event
}

func entryEvent(e client.EntryEvent) watchEvent {
	line := fmt.Sprintf("entry %s: not shown, since the share's read budget is spent", e.EntryID)
	if e.Entry != nil {
		line = fmt.Sprintf("entry %s in %q by %s: %s", e.EntryID, e.Entry.Diary.Name, e.Entry.Author.Fingerprint, summary(*e.Entry))
	}
	return watchEvent{Type: "entry", Cursor: e.Cursor, EntryID: e.EntryID, Entry: e.Entry, line: line}
}

func scoreEvent(e client.TrustEvent) watchEvent {
	line := fmt.Sprintf("score: %s, was %s", points(e.Current), points(e.Previous))
	return watchEvent{Type: "score", Cursor: e.Cursor, Previous: &e.Previous, Current: &e.Current, line: line}
}

func stateEvent(e client.StateEvent) watchEvent {
	s := &e.Change
	line := fmt.Sprintf("state: %s, was %s (%s)", lower(s.Current), lower(s.Previous), s.Reason)
	if s.Note != "" {
		line += fmt.Sprintf(": %q", s.Note)
	}
	return watchEvent{Type: "state", Cursor: e.Cursor, Change: s, line: line}
}

func credentialEvent(n client.CredentialNotice) watchEvent {
	c := &n.Credential
	line := fmt.Sprintf("credential %s: %s %s from %s to %s", lower(n.Kind), c.Type, c.ID, issuerName(*c), c.Subject.Fingerprint)
	return watchEvent{Type: "credential", Cursor: n.Cursor, Kind: n.Kind, Credential: c, line: line}
}

func declarationEvent(e client.DeclarationEvent) watchEvent {
	d := &e.Declaration
	line := fmt.Sprintf("declaration made: %s, by %s at strength %s", lower(d.Stance), d.Issuer.Fingerprint, number(d.Strength))
	if e.Withdrawn {
		line = fmt.Sprintf("declaration withdrawn: %s, by %s", lower(d.Stance), d.Issuer.Fingerprint)
	} else if d.Reason != "" {
		line += fmt.Sprintf(": %q", d.Reason)
	}
	return watchEvent{Type: "declaration", Cursor: e.Cursor, Declaration: d, Withdrawn: e.Withdrawn, line: line}
}

func governanceEvent(e client.GovernanceEvent) watchEvent {
	id, about := topicOf(e.Notice)
	line := fmt.Sprintf("governance %s %s: %s", lower(e.Notice.Kind), id, about)
	return watchEvent{Type: "governance", Cursor: e.Cursor, Notice: &e.Notice, line: line}
}
