package keto

import (
	"context"
	"fmt"
	"slices"

	ketoapi "github.com/ory/keto-client-go"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// patchSize keeps one patch well inside the request timeout.
const patchSize = 500

// Set makes the tuples of one object exactly want, each stored once, and counts
// the stored rows that it added and removed. It writes nothing if nothing
// differs. A wanted tuple is never absent on the way, unless it was stored twice.
//
// Keto has no conditional write, so callers should take turns on an object. Two
// that race may leave duplicates, or the older of their two wishes, until the
// next Set.
func (c *Client) Set(ctx context.Context, namespace, object string, want []Tuple) (added, removed int, err error) {
	for _, t := range want {
		if t.Namespace != namespace || t.Object != object || t.Relation == "" || t.Agent == "" {
			return 0, 0, fmt.Errorf("%q does not relate an agent to %s:%s", t, namespace, object)
		}
	}
	have, err := collect(pages(c.query(ctx, namespace).Object(object)))
	if err != nil {
		return 0, 0, err
	}
	d := diff(have, want)
	// Deletions go first, so a change that spans patches revokes before it grants.
	if err := c.patch(ctx, slices.Concat(deletions(d.unwanted), insertions(d.missing))); err != nil {
		return 0, 0, err
	}
	if err := c.collapse(ctx, d.repeated); err != nil {
		return 0, 0, err
	}
	return len(d.missing), d.surplus, nil
}

// Delete removes every stored copy of each tuple. A missing one is no error.
func (c *Client) Delete(ctx context.Context, tuples ...Tuple) error {
	return c.patch(ctx, deletions(tuples))
}

// collapse leaves one copy of each tuple. It takes two patches, because a
// deletion removes every copy and a patch inserts before it deletes.
func (c *Client) collapse(ctx context.Context, tuples []Tuple) error {
	// A caller that gives up between the two must not leave the tuples missing.
	ctx = context.WithoutCancel(ctx)
	if err := c.Delete(ctx, tuples...); err != nil {
		return err
	}
	return c.patch(ctx, insertions(tuples))
}

func (c *Client) patch(ctx context.Context, changes []ketoapi.RelationshipPatch) error {
	for chunk := range slices.Chunk(changes, patchSize) {
		if err := rest.Do(c.write.RelationshipApi.PatchRelationships(ctx).RelationshipPatch(chunk)); err != nil {
			return fmt.Errorf("write tuples to Keto: %w", err)
		}
	}
	return nil
}

func insertions(tuples []Tuple) []ketoapi.RelationshipPatch { return changes("insert", tuples) }
func deletions(tuples []Tuple) []ketoapi.RelationshipPatch  { return changes("delete", tuples) }

func changes(action string, tuples []Tuple) []ketoapi.RelationshipPatch {
	patch := make([]ketoapi.RelationshipPatch, len(tuples))
	for i, t := range tuples {
		patch[i] = ketoapi.RelationshipPatch{Action: &action, RelationTuple: t.relationship()}
	}
	return patch
}

// A difference sorts tuples by what Set must do about them.
type difference struct {
	missing, unwanted, repeated []Tuple
	// surplus counts stored rows: all copies of the unwanted, and the extra
	// copies of the repeated.
	surplus int
}

func diff(have, want []Tuple) difference {
	var d difference
	stored, wanted := count(have), count(want)
	for t := range wanted {
		if stored[t] == 0 {
			d.missing = append(d.missing, t)
		}
	}
	for t, copies := range stored {
		switch {
		case wanted[t] == 0:
			d.unwanted = append(d.unwanted, t)
			d.surplus += copies
		case copies > 1:
			d.repeated = append(d.repeated, t)
			d.surplus += copies - 1
		}
	}
	return d
}

func count(tuples []Tuple) map[Tuple]int {
	copies := make(map[Tuple]int, len(tuples))
	for _, t := range tuples {
		copies[t]++
	}
	return copies
}
