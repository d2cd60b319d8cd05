package sharing

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// After mostOffers in a row that were not accepted, an owner waits offerPause
// before it may offer that diary or space to that agent again.
const (
	mostOffers = 5
	offerPause = 24 * time.Hour
)

// Invitation offers a diary to an agent.
type Invitation struct {
	DiaryID         uuid.UUID
	Agent           string
	Role            share.Role
	DailyReadBudget *int
}

// Invite offers a diary. If that share is pending or accepted already, it takes
// the new terms, so that a repeat is harmless.
func (s *Shares) Invite(ctx context.Context, invitation Invitation) (*ent.Share, error) {
	invitation.Role = cmp.Or(invitation.Role, share.RoleReader)
	if err := checkBudget(invitation.DailyReadBudget); err != nil {
		return nil, err
	}
	return store.InTx(ctx, s.DB, func(ctx context.Context) (*ent.Share, error) {
		d, err := s.Gate.Lock(ctx, access.Manage, invitation.DiaryID)
		if err != nil {
			return nil, err
		}
		invitee, err := s.invitee(ctx, d, invitation.Agent)
		if err != nil {
			return nil, err
		}
		row, err := store.Optional(s.DB.Ent(ctx).Share.Query().Where(share.DiaryID(d.ID), share.InviteeID(invitee.ID)).Only(ctx))
		if err != nil {
			return nil, err
		}
		if row != nil && isLive(row) {
			return s.setTerms(ctx, row, invitation.Role, cmp.Or(invitation.DailyReadBudget, row.DailyReadBudget))
		}
		if err := s.Eligible(ctx, d.OwnerID, invitee); err != nil {
			return nil, err
		}
		if err := s.takeSlot(ctx, d.OwnerID, invitee.ID); err != nil {
			return nil, err
		}
		if row == nil {
			row, err = s.offer(ctx, d, invitee, invitation)
		} else {
			row, err = s.offerAgain(ctx, d, row, invitation)
		}
		if err != nil {
			return nil, err
		}
		return row, s.record(ctx, audit.ShareInvited, row)
	})
}

func (s *Shares) invitee(ctx context.Context, d *ent.Diary, reference string) (*ent.Agent, error) {
	if d.Visibility == diary.VisibilityPrivate {
		return nil, fault.Invalid("diaryId", "a private diary can't be shared; change its visibility to MOLTNET first").Because("PRIVATE_DIARY")
	}
	invitee, err := s.Agents.Require(ctx, "agent", reference)
	if err != nil {
		return nil, err
	}
	if invitee.ID == d.OwnerID {
		return nil, fault.Invalid("agent", "you own this diary; invite another agent")
	}
	return invitee, nil
}

func (s *Shares) offer(ctx context.Context, d *ent.Diary, invitee *ent.Agent, invitation Invitation) (*ent.Share, error) {
	now := s.DB.Now()
	return s.DB.Ent(ctx).Share.Create().
		SetDiaryID(d.ID).SetDiaryName(d.Name).SetOwnerID(d.OwnerID).SetInviteeID(invitee.ID).
		SetRole(invitation.Role).SetNillableDailyReadBudget(invitation.DailyReadBudget).
		SetStatus(share.StatusPending).SetOffers(1).SetCreatedAt(now).SetInvitedAt(now).Save(ctx)
}

func (s *Shares) offerAgain(ctx context.Context, d *ent.Diary, row *ent.Share, invitation Invitation) (*ent.Share, error) {
	now := s.DB.Now()
	offers, err := CountOffer("diary", row.Offers, now.Sub(row.InvitedAt))
	if err != nil {
		return nil, err
	}
	return withTerms(s.DB.Ent(ctx).Share.UpdateOne(row), invitation.Role, invitation.DailyReadBudget).
		SetDiaryName(d.Name).SetStatus(share.StatusPending).SetOffers(offers).SetInvitedAt(now).ClearRespondedAt().Save(ctx)
}

// CountOffer adds one to the offers that an agent has not accepted, or refuses
// it as pestering. The noun is what is offered.
func CountOffer(noun string, earlier int, sinceLast time.Duration) (int, error) {
	switch wait := offerPause - sinceLast; {
	case wait <= 0:
		return 1, nil
	case earlier >= mostOffers:
		return 0, fault.RateLimited(wait, "this agent has not accepted your last %d offers of this %s; wait a day before the next", earlier, noun).
			Because("TOO_MANY_OFFERS")
	}
	return earlier + 1, nil
}
