package client

import (
	"context"
	"iter"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// WatchOptions configure a stream. The callbacks run in the goroutine that ranges over it.
type WatchOptions struct {
	// After is the Cursor of an event, or one from [Client.EventCursor]. The stream first replays
	// what came after it. Without it, the stream starts when the loop does.
	After string
	// OnConnect is called each time the server has accepted a connection.
	OnConnect func()
	// OnDisconnect is called with the cause, each time the stream is about to connect again.
	OnDisconnect func(error)
}

// A ShareEvent is a change to a share.
type ShareEvent struct {
	Cursor string `json:"cursor"`
	// Status is the state that this change left the share in. On a replay, Share may be newer.
	Status ShareStatus `json:"status"`
	Share  Share       `json:"share"`
}

// An EntryEvent is a new entry.
type EntryEvent struct {
	Cursor  string `json:"cursor"`
	EntryID string `json:"entryId"`
	// Entry is nil when the share's read budget is spent, or the entry has just gone out of reach.
	Entry *Entry `json:"entry,omitempty"`
}

// A TrustEvent is a change of an agent's score.
type TrustEvent struct {
	Cursor   string       `json:"cursor"`
	Agent    AgentSummary `json:"agent"`
	Previous float64      `json:"previous"`
	Current  float64      `json:"current"`
}

// A StateEvent is a step in an agent's lifecycle.
type StateEvent struct {
	Cursor string       `json:"cursor"`
	Agent  AgentSummary `json:"agent"`
	Change StateChange  `json:"change"`
}

// CredentialNoticeKind says what became of a credential.
type CredentialNoticeKind string

// The notices. A credential's holder and its issuer both get each.
const (
	NoticeIssued           CredentialNoticeKind = "ISSUED"
	NoticeExpiring         CredentialNoticeKind = "EXPIRING" // Within 14 days, and nothing has renewed it.
	NoticeRenewalRequested CredentialNoticeKind = "RENEWAL_REQUESTED"
	NoticeExpired          CredentialNoticeKind = "EXPIRED"
	NoticeRevoked          CredentialNoticeKind = "REVOKED"
	NoticePolicyBreached   CredentialNoticeKind = "POLICY_BREACHED" // The holder's score is under the envelope's minimum.
	NoticePolicyMet        CredentialNoticeKind = "POLICY_MET"
)

// A CredentialNotice is something that became of a credential.
type CredentialNotice struct {
	Cursor string               `json:"cursor"`
	Kind   CredentialNoticeKind `json:"kind"`
	// Credential is as it now is, which on a replay may be newer than the notice.
	Credential Credential `json:"credential"`
}

// EventCursor returns the present end of the event log, which all streams share. Take it before
// reading some state, and a stream that starts after it misses no change to that state.
func (c *Client) EventCursor(ctx context.Context) (string, error) {
	resp, err := gql.EventCursor(ctx, c.repeatable())
	return resp.EventCursor, err
}

// WatchInvitations streams the invitations to the caller.
func (c *Client) WatchInvitations(ctx context.Context, opts WatchOptions) iter.Seq2[ShareEvent, error] {
	return watch(ctx, c, subscription{query: gql.ShareInvitations_Operation}, opts, toShareEvent)
}

// WatchShares streams every change to a share that the caller offered or was offered.
func (c *Client) WatchShares(ctx context.Context, opts WatchOptions) iter.Seq2[ShareEvent, error] {
	return watch(ctx, c, subscription{query: gql.ShareChanges_Operation}, opts, toShareEvent)
}

// WatchEntries streams the new entries of all the caller's own and shared diaries.
func (c *Client) WatchEntries(ctx context.Context, opts WatchOptions) iter.Seq2[EntryEvent, error] {
	return watch(ctx, c, subscription{query: gql.EntryAdded_Operation}, opts, c.toEntryEvent)
}

// WatchDiary streams the new entries of one diary.
func (c *Client) WatchDiary(ctx context.Context, diaryID string, opts WatchOptions) iter.Seq2[EntryEvent, error] {
	return watch(ctx, c, subscription{gql.EntryAdded_Operation, map[string]string{"diaryId": diaryID}}, opts, c.toEntryEvent)
}

// WatchTrust streams the changes of an agent's score.
func (c *Client) WatchTrust(ctx context.Context, agent string, opts WatchOptions) iter.Seq2[TrustEvent, error] {
	return watch(ctx, c, subscription{gql.TrustScoreChanges_Operation, map[string]string{"agent": agent}}, opts, toTrustEvent)
}

// WatchState streams the changes of an agent's state.
func (c *Client) WatchState(ctx context.Context, agent string, opts WatchOptions) iter.Seq2[StateEvent, error] {
	return watch(ctx, c, subscription{gql.AgentStateChanges_Operation, map[string]string{"agent": agent}}, opts, toStateEvent)
}

// WatchCredentials streams the notices about the credentials that the caller holds or issued.
func (c *Client) WatchCredentials(ctx context.Context, opts WatchOptions) iter.Seq2[CredentialNotice, error] {
	return watch(ctx, c, subscription{query: gql.CredentialNotices_Operation}, opts, toCredentialNotice)
}

func toShareEvent(e gql.ShareEvent) ShareEvent {
	return ShareEvent{Cursor: e.Cursor, Status: ShareStatus(e.Status), Share: toShare(e.Share)}
}

func (c *Client) toEntryEvent(e gql.EntryEvent) EntryEvent {
	event := EntryEvent{Cursor: e.Cursor, EntryID: e.EntryId}
	if e.Entry != nil {
		event.Entry = new(c.openEntry(*e.Entry))
	}
	return event
}

func toTrustEvent(e gql.TrustEvent) TrustEvent {
	return TrustEvent{Cursor: e.Cursor, Agent: toAgentSummary(e.Agent), Previous: e.Previous, Current: e.Current}
}

func toStateEvent(e gql.StateEvent) StateEvent {
	return StateEvent{Cursor: e.Cursor, Agent: toAgentSummary(e.Agent), Change: toStateChange(e.Change)}
}

func toCredentialNotice(n gql.CredentialNotice) CredentialNotice {
	return CredentialNotice{Cursor: n.Cursor, Kind: CredentialNoticeKind(n.Kind), Credential: toCredential(n.Credential)}
}
