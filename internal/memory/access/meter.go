package access

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/ent/share"
	"github.com/exuvia-dev/exuvia/internal/agent/audit"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const day = 24 * time.Hour

// Meter stands between the rule and the reader. It charges each entry that is
// given out through a share to that share's daily budget, and tells the owner.
//
// A public diary is not metered, since anyone may read it without a share.
type Meter struct{ DB *store.DB }

// Admit returns, in order, the entries that the caller's budgets cover, and
// records those under the audit action. However many entries there are, it
// takes the same number of statements.
func (m *Meter) Admit(ctx context.Context, entries []*ent.Entry, action string) ([]*ent.Entry, error) {
	who := caller.From(ctx)
	diaries := slices.DeleteFunc(store.Pluck(entries, func(e *ent.Entry) uuid.UUID { return e.DiaryID }), func(id uuid.UUID) bool {
		d := recall(ctx, Read, id)
		return d != nil && d.OwnerID == who.AgentID // An owner holds no share.
	})
	if !who.IsAgent() || len(diaries) == 0 {
		return entries, nil
	}
	ids, err := m.DB.Ent(ctx).Share.Query().Where(metered(ctx), store.AnyOf(share.FieldDiaryID, diaries)).IDs(ctx)
	if err != nil || len(ids) == 0 {
		return entries, err
	}
	return store.InTx(ctx, m.DB, func(ctx context.Context) ([]*ent.Entry, error) {
		shares, err := m.DB.Ent(ctx).Share.Query().Where(store.AnyOf(share.FieldID, ids), store.Locked).Order(share.ByID()).All(ctx)
		if err != nil {
			return nil, err
		}
		return m.charge(ctx, shares, entries, action)
	})
}

func (m *Meter) charge(ctx context.Context, shares []*ent.Share, entries []*ent.Entry, action string) (admitted []*ent.Entry, err error) {
	byDiary := map[uuid.UUID]*ent.Share{}
	for _, s := range shares {
		if s.Reads = m.ReadsToday(s); s.DiaryID != nil {
			byDiary[*s.DiaryID] = s
		}
	}
	var records []audit.Record
	for _, e := range entries {
		if s := byDiary[e.DiaryID]; s != nil {
			if s.DailyReadBudget != nil && s.Reads >= *s.DailyReadBudget {
				continue
			}
			s.Reads++
			records = append(records, audit.Record{Action: action, Owner: Keeper(s.OwnerID, e), Diary: s.DiaryID, Entry: &e.ID, Share: &s.ID})
		}
		admitted = append(admitted, e)
	}
	ids, reads := make([]uuid.UUID, len(shares)), make([]int, len(shares))
	for i, s := range shares {
		ids[i], reads[i] = s.ID, s.Reads
	}
	err = m.DB.Exec(ctx, `
		UPDATE shares SET reads = charged.reads, reads_day = $3
		FROM unnest($1::uuid[], $2::bigint[]) AS charged(id, reads) WHERE shares.id = charged.id`, ids, reads, m.today())
	if err != nil {
		return nil, err
	}
	return admitted, audit.Write(ctx, m.DB, records...)
}

// Spent returns the diaries whose budgets the caller has used up today.
func (m *Meter) Spent(ctx context.Context) (map[uuid.UUID]bool, error) {
	if !caller.From(ctx).IsAgent() {
		return nil, nil
	}
	shares, err := m.DB.Ent(ctx).Share.Query().Where(metered(ctx), share.DailyReadBudgetNotNil()).All(ctx)
	spent := map[uuid.UUID]bool{}
	for _, s := range shares {
		spent[*s.DiaryID] = m.ReadsToday(s) >= *s.DailyReadBudget
	}
	return spent, err
}

// ReadsToday returns what has been charged to a share on this UTC day.
func (m *Meter) ReadsToday(s *ent.Share) int {
	if s.ReadsDay == nil || s.ReadsDay.Before(m.today()) {
		return 0
	}
	return s.Reads
}

// Refusal is the answer to a direct read that the budget does not cover.
func (m *Meter) Refusal() *fault.Error {
	return fault.RateLimited(m.today().Add(day).Sub(m.DB.Now()),
		"this share's reads for today are used up; they return at midnight UTC, or when the owner raises the budget").
		Because("BUDGET_SPENT")
}

func (m *Meter) today() time.Time { return m.DB.Now().Truncate(day) }

// metered ignores a share's status. The rule has judged that already, and a
// reader who leaves while its read is under way must still be charged for it.
func metered(ctx context.Context) predicate.Share {
	return share.And(share.InviteeID(caller.From(ctx).AgentID), share.HasDiaryWith(diary.Not(Public)))
}
