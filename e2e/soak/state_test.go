package soak

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A state is what a run has left. It comes through the API where that shows it,
// and else from the database and the chain.
type state struct {
	entries      []client.Entry
	endorsements []client.Endorsement
	// links and verdicts go by signed diary.
	links    map[string][]link
	verdicts map[string]*client.ChainVerdict
	// vectors counts those of each entry.
	vectors map[string]int
	// leaves counts how often each hash was queued, and roots how often each is on the chain.
	leaves map[string]int
	proofs map[string]protocol.MerkleProof
	roots  map[protocol.Hash]int
}

type link struct{ Previous, Hash string }

func (r *run) survey(ctx context.Context) (*state, error) {
	s := &state{links: map[string][]link{}, verdicts: map[string]*client.ChainVerdict{}, proofs: map[string]protocol.MerkleProof{}}
	err := r.postgres.with(ctx, func(conn *pgx.Conn) error { return s.readTables(ctx, conn) })
	for _, c := range r.crews {
		err = errors.Join(err, s.readDiaries(ctx, c))
	}
	for _, a := range r.agents() {
		err = errors.Join(err, collect(ctx, a.EndorsementsGiven(a.did, client.EndorsementFilter{}), &s.endorsements))
	}
	if err := errors.Join(err, s.readProofs(ctx, r.crews[0].owner)); err != nil {
		return nil, err
	}
	s.roots, err = r.chain.roots(ctx)
	return s, err
}

func (s *state) readTables(ctx context.Context, conn *pgx.Conn) (err error) {
	if s.vectors, err = tally(ctx, conn, `SELECT entry_id::text FROM chunks`); err != nil {
		return err
	}
	if s.leaves, err = tally(ctx, conn, `SELECT hash FROM leaves`); err != nil {
		return err
	}
	var diary string
	var l link
	rows, _ := conn.Query(ctx, `SELECT diary_id::text, previous, hash FROM links ORDER BY sequence`)
	_, err = pgx.ForEachRow(rows, []any{&diary, &l.Previous, &l.Hash}, func() error {
		s.links[diary] = append(s.links[diary], l)
		return nil
	})
	return err
}

func (s *state) readDiaries(ctx context.Context, c *crew) (err error) {
	s.verdicts[c.Signed], err = c.owner.VerifyDiary(ctx, c.Signed, nil)
	return errors.Join(err,
		collect(ctx, c.owner.Entries(c.Plain, client.EntryFilter{}), &s.entries),
		collect(ctx, c.owner.Entries(c.Signed, client.EntryFilter{}), &s.entries))
}

// readProofs keeps those of the leaves that the server says are anchored.
func (s *state) readProofs(ctx context.Context, anyone *agent) error {
	for text := range s.leaves {
		hash, err := protocol.ParseHash(text)
		if err != nil {
			return err
		}
		anchor, err := anyone.Anchor(ctx, hash)
		if err != nil {
			return err
		}
		if anchor.Status == client.AnchorAnchored {
			s.proofs[text] = protocol.MerkleProof(*anchor.Proof)
		}
	}
	return nil
}

func collect[T any](ctx context.Context, list client.List[T], into *[]T) error {
	for item, err := range list.All(ctx) {
		if err != nil {
			return err
		}
		*into = append(*into, item)
	}
	return nil
}

// tally counts how often a query returns each value.
func tally(ctx context.Context, conn *pgx.Conn, query string) (map[string]int, error) {
	rows, _ := conn.Query(ctx, query)
	values, err := pgx.CollectRows(rows, pgx.RowTo[string])
	return count(values), err
}

func count(values []string) map[string]int {
	counts := map[string]int{}
	for _, value := range values {
		counts[value]++
	}
	return counts
}
