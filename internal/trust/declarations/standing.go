package declarations

import (
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/declaration"
	"github.com/exuvia-dev/exuvia/ent/predicate"
)

// Standing is a subquery for the declarations that stand at the time $1.
const Standing = `(
	SELECT id, issuer_id, subject_id, stance, strength FROM declarations
	WHERE withdrawn_at IS NULL AND (expires_at IS NULL OR expires_at > $1))`

// Counted narrows [Standing] to those that have an effect: their issuer is
// neither excluded nor deactivated.
const Counted = `(
	SELECT d.* FROM ` + Standing + ` d JOIN agents issuer ON issuer.id = d.issuer_id
	WHERE NOT issuer.excluded AND issuer.state <> 'DEACTIVATED')`

func standingAt(now time.Time) predicate.Declaration {
	return declaration.And(declaration.WithdrawnAtIsNil(), declaration.Or(declaration.ExpiresAtIsNil(), declaration.ExpiresAtGT(now)))
}

// Stands reports whether a declaration has neither expired nor been withdrawn or replaced.
func (r *Register) Stands(d *ent.Declaration) bool {
	return d.WithdrawnAt == nil && (d.ExpiresAt == nil || d.ExpiresAt.After(r.DB.Now()))
}
