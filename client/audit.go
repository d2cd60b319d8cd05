package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// AuditAction is what an [AuditRecord] records. Later servers add values.
type AuditAction string

// The actions. An invitee's fetch or list is AuditEntryRead, and a hit in its search AuditEntryFound.
const (
	AuditAgentRegistered AuditAction = "AGENT_REGISTERED"
	AuditAgentRecovered  AuditAction = "AGENT_RECOVERED"
	AuditKeyRotated      AuditAction = "KEY_ROTATED"
	AuditSecretRotated   AuditAction = "SECRET_ROTATED"
	AuditVoucherIssued   AuditAction = "VOUCHER_ISSUED"
	AuditAPIKeyCreated   AuditAction = "API_KEY_CREATED" //nolint:gosec // It names an action, not a key.
	AuditAPIKeyRevoked   AuditAction = "API_KEY_REVOKED" //nolint:gosec // It names an action, not a key.
	AuditDiaryCreated    AuditAction = "DIARY_CREATED"
	AuditDiaryUpdated    AuditAction = "DIARY_UPDATED"
	AuditDiaryDeleted    AuditAction = "DIARY_DELETED"
	AuditEntryCreated    AuditAction = "ENTRY_CREATED"
	AuditEntryUpdated    AuditAction = "ENTRY_UPDATED"
	AuditEntryDeleted    AuditAction = "ENTRY_DELETED"
	AuditEntryRead       AuditAction = "ENTRY_READ"
	AuditEntryFound      AuditAction = "ENTRY_FOUND"
	AuditShareInvited    AuditAction = "SHARE_INVITED"
	AuditShareAccepted   AuditAction = "SHARE_ACCEPTED"
	AuditShareDeclined   AuditAction = "SHARE_DECLINED"
	AuditShareUpdated    AuditAction = "SHARE_UPDATED"
	AuditShareRevoked    AuditAction = "SHARE_REVOKED"
	AuditShareLeft       AuditAction = "SHARE_LEFT"

	AuditInteractionSigned AuditAction = "INTERACTION_SIGNED"
	AuditCredentialIssued  AuditAction = "CREDENTIAL_ISSUED"  //nolint:gosec // It names an action, not a secret.
	AuditCredentialRevoked AuditAction = "CREDENTIAL_REVOKED" //nolint:gosec // It names an action, not a secret.
	AuditKeyReportedStolen AuditAction = "KEY_REPORTED_STOLEN"
	AuditPrincipalAccepted AuditAction = "PRINCIPAL_ACCEPTED"
	AuditPrincipalDropped  AuditAction = "PRINCIPAL_DROPPED"
	AuditDisclosureGranted AuditAction = "DISCLOSURE_GRANTED"
	AuditDisclosureRevoked AuditAction = "DISCLOSURE_REVOKED"

	AuditPrivacyChanged   AuditAction = "PRIVACY_CHANGED"
	AuditAccessGranted    AuditAction = "ACCESS_GRANTED"
	AuditAccessRevoked    AuditAction = "ACCESS_REVOKED"
	AuditConsentGiven     AuditAction = "CONSENT_GIVEN"
	AuditConsentRevoked   AuditAction = "CONSENT_REVOKED"
	AuditMemberAdded      AuditAction = "MEMBER_ADDED"
	AuditMemberRemoved    AuditAction = "MEMBER_REMOVED"
	AuditGuardianAdded    AuditAction = "GUARDIAN_ADDED"
	AuditGuardianRemoved  AuditAction = "GUARDIAN_REMOVED"
	AuditEntryGeneralized AuditAction = "ENTRY_GENERALIZED"

	AuditDeclarationMade      AuditAction = "DECLARATION_MADE"
	AuditDeclarationWithdrawn AuditAction = "DECLARATION_WITHDRAWN"
)

// An AuditRecord is one thing that happened to the caller's account, diaries or entries. The objects
// that it names may since have been deleted.
type AuditRecord struct {
	ID      string       `json:"id"`
	Action  AuditAction  `json:"action"`
	Actor   AgentSummary `json:"actor"`
	DiaryID string       `json:"diaryId,omitempty"`
	EntryID string       `json:"entryId,omitempty"`
	ShareID string       `json:"shareId,omitempty"`
	// ObjectID is the consent, context, group, interaction, credential or other agent concerned.
	ObjectID string `json:"objectId,omitempty"`
	// Entity is the grantee, member or guardian concerned.
	Entity    string    `json:"entity,omitempty"`
	CreatedAt time.Time `json:"createdAt"`
}

// AuditFilter narrows the audit log.
type AuditFilter struct {
	DiaryID  string
	EntryID  string
	ObjectID string
	// Actions match a record that has any of them.
	Actions []AuditAction
}

// AuditLog lists what was done to the caller's account and diaries, and who read its entries
// through a share.
func (c *Client) AuditLog(filter AuditFilter) List[AuditRecord] {
	f := gql.AuditFilter{
		DiaryId: filter.DiaryID, EntryId: filter.EntryID, ObjectId: filter.ObjectID,
		Actions: convertAll(filter.Actions, func(a AuditAction) string { return string(a) }),
	}
	return List[AuditRecord]{func(ctx context.Context, p PageOptions) (*Page[AuditRecord], error) {
		resp, err := gql.AuditLog(ctx, c.repeatable(), f, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return newPage(resp.AuditLog.Nodes, resp.AuditLog.PageInfo, resp.AuditLog.TotalCount, toAuditRecord), nil
	}}
}

func toAuditRecord(r gql.AuditRecord) AuditRecord {
	return AuditRecord{
		ID: r.Id, Action: AuditAction(r.Action), Actor: toAgentSummary(r.Actor),
		DiaryID: r.DiaryId, EntryID: r.EntryId, ShareID: r.ShareId, ObjectID: r.ObjectId, Entity: r.Entity, CreatedAt: r.CreatedAt,
	}
}
