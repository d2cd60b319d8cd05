// Package audit tells an owner what was done to its account and diaries, and
// who read its entries. A record names things by id and never holds their text.
package audit

import (
	"context"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/auditrecord"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/page"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// The actions, as they are stored and as the API names them.
const (
	AgentRegistered = "AGENT_REGISTERED"
	AgentRecovered  = "AGENT_RECOVERED"
	KeyRotated      = "KEY_ROTATED"
	SecretRotated   = "SECRET_ROTATED"
	VoucherIssued   = "VOUCHER_ISSUED"
	APIKeyCreated   = "API_KEY_CREATED" //nolint:gosec // It names an action.
	APIKeyRevoked   = "API_KEY_REVOKED" //nolint:gosec // It names an action.
	DiaryCreated    = "DIARY_CREATED"
	DiaryUpdated    = "DIARY_UPDATED"
	DiaryDeleted    = "DIARY_DELETED"
	EntryCreated    = "ENTRY_CREATED"
	EntryUpdated    = "ENTRY_UPDATED"
	EntryDeleted    = "ENTRY_DELETED"
	EntryRedacted   = "ENTRY_REDACTED"
	EntryRead       = "ENTRY_READ"
	EntryFound      = "ENTRY_FOUND"
	ShareInvited    = "SHARE_INVITED"
	ShareAccepted   = "SHARE_ACCEPTED"
	ShareDeclined   = "SHARE_DECLINED"
	ShareUpdated    = "SHARE_UPDATED"
	ShareRevoked    = "SHARE_REVOKED"
	ShareLeft       = "SHARE_LEFT"

	PrivacyChanged   = "PRIVACY_CHANGED"
	AccessGranted    = "ACCESS_GRANTED"
	AccessRevoked    = "ACCESS_REVOKED"
	ConsentGiven     = "CONSENT_GIVEN"
	ConsentRevoked   = "CONSENT_REVOKED"
	MemberAdded      = "MEMBER_ADDED"
	MemberRemoved    = "MEMBER_REMOVED"
	GuardianAdded    = "GUARDIAN_ADDED"
	GuardianRemoved  = "GUARDIAN_REMOVED"
	EntryGeneralized = "ENTRY_GENERALIZED"

	InteractionSigned = "INTERACTION_SIGNED"
	CredentialIssued  = "CREDENTIAL_ISSUED"  //nolint:gosec // It names an action.
	CredentialRevoked = "CREDENTIAL_REVOKED" //nolint:gosec // It names an action.
	KeyReportedStolen = "KEY_REPORTED_STOLEN"
	PrincipalAccepted = "PRINCIPAL_ACCEPTED"
	PrincipalDropped  = "PRINCIPAL_DROPPED"
	DisclosureGranted = "DISCLOSURE_GRANTED"
	DisclosureRevoked = "DISCLOSURE_REVOKED"
	IPRSubmitted      = "IPR_SUBMITTED"
	OutcomeReported   = "OUTCOME_REPORTED"

	DeclarationMade      = "DECLARATION_MADE"
	DeclarationWithdrawn = "DECLARATION_WITHDRAWN"

	SpaceCreated = "SPACE_CREATED"
	SpaceUpdated = "SPACE_UPDATED"
	SpaceDeleted = "SPACE_DELETED"
	SpaceInvited = "SPACE_INVITED"
	SpaceJoined  = "SPACE_JOINED"
	SpaceLeft    = "SPACE_LEFT"

	VoteOpened = "VOTE_OPENED"
	BallotCast = "BALLOT_CAST"
	RulingMade = "RULING_MADE"
)

// Record is one thing that happened.
type Record struct {
	Action string
	// Owner is whose log it goes to.
	Owner               uuid.UUID
	Diary, Entry, Share *uuid.UUID
	// Object is whatever else it concerns.
	Object *uuid.UUID
	// Entity is the grantee, member or guardian.
	Entity *string
}

// Write records what the caller did, in the context's transaction. Where nobody
// is signed in, as in a registration, the owner itself has proved its key.
func Write(ctx context.Context, db *store.DB, records ...Record) error {
	if len(records) == 0 {
		return nil
	}
	var ids, owners, diaries, entries, shares, objects column
	var actions []string
	var entities []*string
	for _, r := range records {
		ids.add(new(uuid.Must(uuid.NewV7())))
		owners.add(&r.Owner)
		diaries.add(r.Diary)
		entries.add(r.Entry)
		shares.add(r.Share)
		objects.add(r.Object)
		actions, entities = append(actions, r.Action), append(entities, r.Entity)
	}
	who := caller.From(ctx)
	// Every read through a share comes here, and ent's statement would differ with each number of rows.
	return db.Exec(ctx, `
		INSERT INTO audit_records (actor_id, created_at, id, owner_id, action, diary_id, entry_id, share_id, object_id, entity)
		SELECT coalesce($1::uuid, r.owner), $2, r.*
		FROM unnest($3::uuid[], $4::uuid[], $5::text[], $6::uuid[], $7::uuid[], $8::uuid[], $9::uuid[], $10::text[]) AS r(id, owner)`,
		pgtype.UUID{Bytes: who.AgentID, Valid: who.IsAgent()}, db.Now(), ids, owners, actions, diaries, entries, shares, objects, entities)
}

// A column is one id of each record, the way unnest takes them.
type column []pgtype.UUID

func (c *column) add(id *uuid.UUID) {
	if id == nil {
		*c = append(*c, pgtype.UUID{})
	} else {
		*c = append(*c, pgtype.UUID{Bytes: *id, Valid: true})
	}
}

// Filter narrows the log.
type Filter struct {
	DiaryID, EntryID, ObjectID *uuid.UUID
	Actions                    []string
}

// Log reads the records.
type Log struct{ DB *store.DB }

// List returns a page of the caller's own log.
func (l *Log) List(ctx context.Context, filter Filter, request page.Request) (*page.Page[*ent.AuditRecord], error) {
	me, err := caller.Agent(ctx)
	if err != nil {
		return nil, err
	}
	where := []predicate.AuditRecord{auditrecord.OwnerID(me)}
	if filter.DiaryID != nil {
		where = append(where, auditrecord.DiaryID(*filter.DiaryID))
	}
	if filter.EntryID != nil {
		where = append(where, auditrecord.EntryID(*filter.EntryID))
	}
	if filter.ObjectID != nil {
		where = append(where, auditrecord.ObjectID(*filter.ObjectID))
	}
	if filter.Actions != nil {
		where = append(where, auditrecord.ActionIn(slices.Compact(slices.Sorted(slices.Values(filter.Actions)))...))
	}
	return page.List[*ent.AuditRecord]{
		DB: l.DB, Table: auditrecord.Table, Where: auditrecord.And(where...),
		Fetch: func(ctx context.Context, p page.Predicate) ([]*ent.AuditRecord, error) {
			return l.DB.Ent(ctx).AuditRecord.Query().Where(p).All(ctx)
		},
		Key: func(r *ent.AuditRecord) page.Key { return page.Key{CreatedAt: r.CreatedAt, ID: r.ID} },
	}.Page(ctx, request)
}
