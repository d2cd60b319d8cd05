package sharing

import (
	"context"
	"math"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/memory/access"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
)

// Terms is a change to a share. What it leaves nil stays.
type Terms struct {
	Role *share.Role
	// DailyReadBudget points to nil to lift the budget.
	DailyReadBudget **int
}

// Update changes the terms of a share that the caller offered.
func (s *Shares) Update(ctx context.Context, id uuid.UUID, terms Terms) (*ent.Share, error) {
	return s.change(ctx, id, func(ctx context.Context, row *ent.Share) (*ent.Share, error) {
		if row.OwnerID != caller.From(ctx).AgentID {
			return nil, fault.Forbidden("only the diary's owner may change a share's terms")
		}
		if !isLive(row) {
			return nil, ended(row)
		}
		role, budget := row.Role, row.DailyReadBudget
		if terms.Role != nil {
			role = *terms.Role
		}
		if terms.DailyReadBudget != nil {
			budget = *terms.DailyReadBudget
		}
		if err := checkBudget(budget); err != nil {
			return nil, err
		}
		return s.setTerms(ctx, row, role, budget)
	})
}

func (s *Shares) setTerms(ctx context.Context, before *ent.Share, role share.Role, budget *int) (*ent.Share, error) {
	if role == before.Role && allowance(budget) == allowance(before.DailyReadBudget) {
		return before, nil
	}
	promoted := role == share.RoleWriter && before.Role != role
	if promoted || allowance(budget) > allowance(before.DailyReadBudget) {
		if _, err := s.Gate.Lock(ctx, access.Manage, *before.DiaryID); err != nil {
			return nil, err
		}
	}
	row, err := withTerms(s.DB.Ent(ctx).Share.UpdateOne(before), role, budget).Save(ctx)
	if err == nil && promoted {
		err = s.Mirror.Granted(ctx, keto.DiaryNamespace, *row.DiaryID)
	} else if err == nil && role != before.Role {
		err = s.Mirror.Narrowed(ctx, keto.DiaryNamespace, *row.DiaryID)
	}
	if err != nil {
		return nil, err
	}
	return row, s.record(ctx, audit.ShareUpdated, row)
}

func withTerms(update *ent.ShareUpdateOne, role share.Role, budget *int) *ent.ShareUpdateOne {
	if budget == nil {
		return update.SetRole(role).ClearDailyReadBudget()
	}
	return update.SetRole(role).SetDailyReadBudget(*budget)
}

func allowance(budget *int) int {
	if budget == nil {
		return math.MaxInt
	}
	return *budget
}

func checkBudget(budget *int) error {
	if budget != nil && (*budget < 0 || *budget > math.MaxInt32) {
		return fault.Invalid("dailyReadBudget", "dailyReadBudget must be from 0 to %d, or null for no limit", math.MaxInt32)
	}
	return nil
}
