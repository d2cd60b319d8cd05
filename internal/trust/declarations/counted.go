package declarations

// Counted is a subquery for the declarations that have an effect at the time $1:
// those that stand, and whose issuer is neither excluded nor deactivated.
const Counted = `(
	SELECT d.id, d.issuer_id, d.subject_id, d.stance, d.strength
	FROM declarations d JOIN agents issuer ON issuer.id = d.issuer_id
	WHERE d.withdrawn_at IS NULL AND (d.expires_at IS NULL OR d.expires_at > $1)
	  AND NOT issuer.excluded AND issuer.state <> 'DEACTIVATED')`
