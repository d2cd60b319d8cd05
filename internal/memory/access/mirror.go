package access

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// These jobs make Keto's tuples for one object match the database.
const (
	SyncDiaryJob = "tuples.sync"
	SyncSpaceJob = "space.sync"
)

var syncJobs = map[string]string{keto.DiaryNamespace: SyncDiaryJob, keto.SpaceNamespace: SyncSpaceJob}

// tupleSQL says, for each namespace, which tuples the database implies.
var tupleSQL = map[string]string{
	keto.DiaryNamespace: `
		SELECT id AS object, 'owner' AS relation, owner_id AS agent FROM diaries
		UNION ALL
		SELECT diary_id, CASE role WHEN 'WRITER' THEN 'writers' ELSE 'readers' END, invitee_id
		FROM shares WHERE status = 'ACCEPTED'`,
	keto.SpaceNamespace: `
		SELECT space_id AS object, CASE agent_id WHEN owner_id THEN 'owner' ELSE 'members' END AS relation, agent_id AS agent
		FROM memberships WHERE status = 'ACCEPTED'`,
	keto.AgentNamespace: `
		SELECT id AS object, 'self' AS relation, id AS agent FROM agents
		UNION ALL SELECT issuer_id, 'vouched_for', subject_id FROM vouches
		UNION ALL SELECT subject_id, 'vouched_by', issuer_id FROM vouches`,
}

// Mirror copies the database's relations to Keto. It always writes an object's
// whole present state, so running it twice, or late, does no harm. Without Keto
// it does nothing.
type Mirror struct {
	DB   *store.DB
	Keto *keto.Client
}

// Granted writes an object's tuples before the context's transaction commits,
// so that a grant can be used the moment it is acknowledged. If Keto is down it
// fails, and the grant with it.
func (m *Mirror) Granted(ctx context.Context, namespace string, object uuid.UUID) error {
	if m.Keto == nil {
		return nil
	}
	// If this fails too, the rule in SQL denies until the reconciler comes by.
	store.AfterRollback(ctx, func(ctx context.Context) { _, _ = m.Sync(ctx, namespace, object) })
	_, err := m.Sync(ctx, namespace, object)
	return err
}

// Narrowed has an object's tuples corrected after the context's transaction. The
// rule in SQL denies from the commit on, so this need not wait for Keto.
func (m *Mirror) Narrowed(ctx context.Context, namespace string, object uuid.UUID) error {
	if m.Keto == nil {
		return nil
	}
	return m.DB.Enqueue(ctx, syncJobs[namespace], object)
}

// Welcome writes the tuples of a new agent, and of the one that vouched for it.
func (m *Mirror) Welcome(ctx context.Context, agent uuid.UUID, voucherIssuer *uuid.UUID) error {
	if err := m.Granted(ctx, keto.AgentNamespace, agent); err != nil || voucherIssuer == nil {
		return err
	}
	return m.Granted(ctx, keto.AgentNamespace, *voucherIssuer)
}

// Repairs counts what had to change in Keto.
type Repairs struct{ Added, Removed int }

// Sync makes one object's tuples match the database.
func (m *Mirror) Sync(ctx context.Context, namespace string, object uuid.UUID) (repairs Repairs, err error) {
	if m.Keto == nil {
		return repairs, nil
	}
	err = m.DB.Tx(ctx, func(ctx context.Context) error {
		// A grant holds this lock until it commits, so nobody takes its tuple for a stray.
		if err := m.DB.Lock(ctx, "tuples:"+object.String()); err != nil {
			return err
		}
		want, err := m.implied(ctx, namespace, "object = $1", object)
		if err != nil {
			return err
		}
		if repairs.Added, repairs.Removed, err = m.Keto.Set(ctx, namespace, object.String(), want); err != nil {
			return unanswered(ctx, m.Keto, namespace, err)
		}
		return nil
	})
	return repairs, err
}

// Members returns the owner and the other members of each diary or space. It
// asks only the database, and so works without Keto.
func (m *Mirror) Members(ctx context.Context, objects []uuid.UUID) (map[uuid.UUID][]uuid.UUID, error) {
	members := map[uuid.UUID][]uuid.UUID{}
	var object, agent uuid.UUID
	err := m.DB.Each(ctx, `SELECT object, agent FROM (`+tupleSQL[keto.DiaryNamespace]+` UNION ALL `+tupleSQL[keto.SpaceNamespace]+`) AS tuples WHERE object = ANY($1)`,
		[]any{objects}, []any{&object, &agent}, func() { members[object] = append(members[object], agent) })
	return members, err
}

func (m *Mirror) implied(ctx context.Context, namespace, where string, args ...any) (tuples []keto.Tuple, err error) {
	tuple := keto.Tuple{Namespace: namespace}
	err = m.DB.Each(ctx, `SELECT object::text, relation, agent::text FROM (`+tupleSQL[namespace]+`) AS tuples WHERE `+where,
		args, []any{&tuple.Object, &tuple.Relation, &tuple.Agent}, func() { tuples = append(tuples, tuple) })
	return tuples, err
}
