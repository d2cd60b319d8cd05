package access

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/compartment"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/entry"
	"github.com/exuvia-dev/exuvia/ent/predicate"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Gate applies the rule to the context's caller.
type Gate struct {
	DB *store.DB
	// Keto, if set, must allow too. It is never asked about reading a public diary.
	Keto *keto.Client
}

// Diaries narrows a choice of diaries to those on which the caller has the
// permit. The result still holds the rule, so a revocation that lands before it
// is used takes effect.
func (g *Gate) Diaries(ctx context.Context, permit Permit, among predicate.Diary) (predicate.Diary, error) {
	allowed := diary.And(among, Rule(caller.From(ctx), permit))
	if g.Keto == nil || !caller.From(ctx).IsAgent() {
		return allowed, nil
	}
	guarded := allowed
	if permit == Read {
		guarded = diary.And(allowed, diary.Not(Public))
	}
	candidates, err := g.DB.Ent(ctx).Diary.Query().Where(guarded).IDs(ctx)
	if err != nil {
		return nil, err
	}
	ids, err := g.Confirmed(ctx, keto.DiaryNamespace, string(permit), candidates)
	confirmed := predicate.Diary(store.AnyOf(diary.FieldID, ids))
	if permit == Read {
		confirmed = diary.Or(Public, confirmed)
	}
	return diary.And(allowed, confirmed), err
}

// EntriesIn selects the entries that the caller may read in a choice of diaries.
func (g *Gate) EntriesIn(ctx context.Context, among predicate.Diary) (predicate.Entry, error) {
	readable, err := g.Diaries(ctx, Read, among)
	if err != nil {
		return nil, err
	}
	return entry.And(entry.HasDiaryWith(readable), g.Audible(ctx, compartment.HasDiaryWith(readable))), nil
}

// EntriesOf is [Gate.EntriesIn] for diaries that were loaded through the rule. It applies
// the rule again to their entries, and spares doing so to their compartments.
func (g *Gate) EntriesOf(ctx context.Context, diaries []uuid.UUID) (predicate.Entry, error) {
	readable, err := g.Diaries(ctx, Read, store.AnyOf(diary.FieldID, diaries))
	return entry.And(entry.HasDiaryWith(readable), g.AudibleIn(ctx, diaries)), err
}

// EntriesByID selects those of the entries that the caller may read.
func (g *Gate) EntriesByID(ctx context.Context, ids []uuid.UUID) (predicate.Entry, error) {
	readable, err := g.Diaries(ctx, Read, columnOfEntries(entry.FieldDiaryID, ids))
	return g.entriesAmong(ctx, ids, readable), err
}

func (g *Gate) entriesAmong(ctx context.Context, ids []uuid.UUID, readable predicate.Diary) predicate.Entry {
	return entry.And(store.AnyOf(entry.FieldID, ids), entry.HasDiaryWith(readable), g.Audible(ctx, columnOfEntries(entry.FieldCompartmentID, ids)))
}

// Reads reports whether the caller may read an entry.
func (g *Gate) Reads(ctx context.Context, id uuid.UUID) (bool, error) {
	readable, err := g.EntriesByID(ctx, []uuid.UUID{id})
	if err != nil {
		return false, err
	}
	return g.DB.Ent(ctx).Entry.Query().Where(readable).Exist(ctx)
}

// Settled reports whether the caller may read an entry, for a stream. It fails
// where [Gate.Await] does.
func (g *Gate) Settled(ctx context.Context, entryID uuid.UUID) (bool, error) {
	byRule := g.entriesAmong(ctx, []uuid.UUID{entryID}, Rule(caller.From(ctx), Read))
	d, err := store.Optional(g.DB.Ent(ctx).Entry.Query().Where(byRule).QueryDiary().Only(ctx))
	if d == nil || d.Visibility == diary.VisibilityPublic {
		return d != nil, err
	}
	err = g.Await(ctx, keto.DiaryNamespace, d.ID)
	return err == nil, err
}

// Load returns those of the diaries on which the caller has the permit.
func (g *Gate) Load(ctx context.Context, permit Permit, ids []uuid.UUID) (map[uuid.UUID]*ent.Diary, error) {
	found := make(map[uuid.UUID]*ent.Diary, len(ids))
	for _, id := range ids {
		if d := recall(ctx, permit, id); d != nil {
			found[id] = d
		}
	}
	if len(found) == len(ids) {
		return found, nil
	}
	rows, err := g.List(ctx, permit, store.AnyOf(diary.FieldID, ids))
	return store.Keyed(rows, func(d *ent.Diary) uuid.UUID { return d.ID }), err
}

// List is [Gate.Load] for any choice of diaries, in no order.
func (g *Gate) List(ctx context.Context, permit Permit, among predicate.Diary) ([]*ent.Diary, error) {
	allowed, err := g.Diaries(ctx, permit, among)
	if err != nil {
		return nil, err
	}
	rows, err := g.DB.Ent(ctx).Diary.Query().Where(allowed).All(ctx)
	for _, d := range rows {
		memorize(ctx, permit, d)
	}
	return rows, err
}

// Require returns the diary, or the reason why the caller lacks the permit.
func (g *Gate) Require(ctx context.Context, permit Permit, id uuid.UUID) (*ent.Diary, error) {
	found, err := g.Load(ctx, permit, []uuid.UUID{id})
	if err == nil && found[id] == nil {
		err = g.refusal(ctx, permit, id)
	}
	return found[id], err
}

// Lock is [Gate.Require] for a change. No other change to the diary, and so no
// revocation, can come between this check and the transaction's end.
func (g *Gate) Lock(ctx context.Context, permit Permit, id uuid.UUID) (*ent.Diary, error) {
	d, err := g.LockToNarrow(ctx, permit, id)
	if err != nil {
		return nil, err
	}
	return d, g.Confirm(ctx, permit, d)
}

// LockToNarrow is [Gate.Lock] without Keto, for a change that only takes access
// away and so must work during an outage.
func (g *Gate) LockToNarrow(ctx context.Context, permit Permit, id uuid.UUID) (*ent.Diary, error) {
	who := caller.From(ctx)
	query := g.DB.Ent(ctx).Diary.Query().Where(diary.ID(id), Rule(who, permit))
	d, err := store.Optional(query.Clone().Where(store.Locked).Only(ctx))
	if d != nil && d.OwnerID != who.AgentID {
		// That statement saw the shares as they were before it waited for the lock.
		d, err = store.Optional(query.Only(ctx))
	}
	if err == nil && d == nil {
		err = g.refusal(ctx, permit, id)
	}
	return d, err
}

// Confirm clears a change that does more than take access away: the caller must
// not be restricted, and Keto must give the permit that the rule has.
func (g *Gate) Confirm(ctx context.Context, permit Permit, d *ent.Diary) error {
	if restriction := caller.From(ctx).Restriction; restriction != nil {
		return restriction
	}
	ids, err := g.Confirmed(ctx, keto.DiaryNamespace, string(permit), []uuid.UUID{d.ID})
	if err == nil && len(ids) == 0 {
		return g.refusal(ctx, permit, d.ID)
	}
	return err
}

// MayPublish clears adding anything to a diary of this visibility.
func MayPublish(ctx context.Context, visibility diary.Visibility) error {
	if visibility != diary.VisibilityPublic {
		return nil
	}
	return caller.From(ctx).PublishingBan
}

// ActAs confirms that the caller may act as the agent that it signed in as.
func (g *Gate) ActAs(ctx context.Context) error {
	me, err := caller.Agent(ctx)
	if err != nil {
		return err
	}
	ids, err := g.Confirmed(ctx, keto.AgentNamespace, "act_as", []uuid.UUID{me})
	if err == nil && len(ids) == 0 {
		return fault.Forbidden("Keto does not know this agent; the operator can repair that with `exuvia admin sync`")
	}
	return err
}

// refusal admits that a diary exists only to a caller who may read it.
func (g *Gate) refusal(ctx context.Context, permit Permit, id uuid.UUID) error {
	if permit == Read {
		return fault.NotFound("diary")
	}
	if _, err := caller.Agent(ctx); err != nil {
		return err
	}
	d, err := g.Require(ctx, Read, id)
	if err != nil {
		return err
	}
	if permit == Write {
		return cmp.Or(MayPublish(ctx, d.Visibility),
			error(fault.Forbidden("you may read this diary but not write to it; its owner can make you a writer")))
	}
	return fault.Forbidden("only the diary's owner may do that")
}
