package sharing

import (
	"context"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/agent/exclusion"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// Respond gives the invitee's answer. Giving the same answer again is harmless.
func (s *Shares) Respond(ctx context.Context, id uuid.UUID, accept bool) (*ent.Share, error) {
	return s.change(ctx, id, func(ctx context.Context, row *ent.Share) (*ent.Share, error) {
		switch {
		case row.InviteeID != caller.From(ctx).AgentID:
			return nil, fault.Forbidden("only the invitee may answer an invitation")
		case accept && row.Status == share.StatusAccepted, !accept && row.Status == share.StatusDeclined:
			return row, nil
		case !isLive(row):
			return nil, ended(row)
		case accept:
			return s.accept(ctx, row)
		}
		return s.end(ctx, s.DB.Ent(ctx).Share.UpdateOne(row).SetStatus(share.StatusDeclined).SetRespondedAt(s.DB.Now()), audit.ShareDeclined)
	})
}

func (s *Shares) accept(ctx context.Context, row *ent.Share) (*ent.Share, error) {
	if restriction := caller.From(ctx).Restriction; restriction != nil {
		return nil, restriction
	}
	owner, err := s.DB.Ent(ctx).Agent.Get(ctx, row.OwnerID)
	if err != nil {
		return nil, err
	}
	if err := exclusion.Check("shareId", owner); err != nil {
		return nil, err
	}
	// Under the diary's lock, all its earlier entries are logged up to here.
	position, err := s.Events.End(ctx)
	if err != nil {
		return nil, err
	}
	row, err = s.DB.Ent(ctx).Share.UpdateOne(row).
		SetStatus(share.StatusAccepted).SetRespondedAt(s.DB.Now()).SetOffers(0).SetAcceptedAfter(position).Save(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.Mirror.Granted(ctx, keto.DiaryNamespace, *row.DiaryID); err != nil {
		return nil, err
	}
	return row, s.record(ctx, audit.ShareAccepted, row)
}

// Revoke ends a share, at the wish of either party. One that has ended already
// is returned as it is.
func (s *Shares) Revoke(ctx context.Context, id uuid.UUID) (*ent.Share, error) {
	return s.change(ctx, id, func(ctx context.Context, row *ent.Share) (*ent.Share, error) {
		if !isLive(row) {
			return row, nil
		}
		action := audit.ShareRevoked
		if row.InviteeID == caller.From(ctx).AgentID {
			action = audit.ShareLeft
		}
		return s.end(ctx, s.DB.Ent(ctx).Share.UpdateOne(row).SetStatus(share.StatusRevoked), action)
	})
}

func (s *Shares) end(ctx context.Context, update *ent.ShareUpdateOne, action string) (*ent.Share, error) {
	row, err := update.Save(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.Mirror.Narrowed(ctx, keto.DiaryNamespace, *row.DiaryID); err != nil {
		return nil, err
	}
	return row, s.record(ctx, action, row)
}

// RevokeAll ends every share of a diary that the context's transaction has
// locked and is about to delete or make private.
func (s *Shares) RevokeAll(ctx context.Context, diaryID uuid.UUID) error {
	rows, err := s.DB.Ent(ctx).Share.Query().Where(share.DiaryID(diaryID), live).Order(share.ByID()).All(ctx)
	if err != nil {
		return err
	}
	if err := s.DB.Ent(ctx).Share.Update().Where(share.DiaryID(diaryID), live).SetStatus(share.StatusRevoked).Exec(ctx); err != nil {
		return err
	}
	for _, row := range rows {
		row.Status = share.StatusRevoked
	}
	if err := s.Mirror.Narrowed(ctx, keto.DiaryNamespace, diaryID); err != nil {
		return err
	}
	return s.record(ctx, audit.ShareRevoked, rows...)
}

// Renamed shows a locked diary's new name to those who still hold a share. A name
// is text like any other, so it does not pass to or from an excluded agent.
func (s *Shares) Renamed(ctx context.Context, d *ent.Diary) error {
	return s.DB.Ent(ctx).Share.Update().Where(share.DiaryID(d.ID), live, access.Unsevered).SetDiaryName(d.Name).Exec(ctx)
}

func ended(row *ent.Share) error {
	return fault.Conflict("the share was %s; its owner must offer it again", strings.ToLower(string(row.Status))).Because("SHARE_ENDED")
}
