package standing

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/trust/declarations"
)

const (
	mostPaths = 3
	// longestPath bounds the work. Trust travels less far than this.
	longestPath = 100
)

// Path is a chain of endorsements and declarations of trust from a seed to an agent.
type Path struct{ Agents []*ent.Agent }

// Paths explains each agent's weight by its strongest endorsers, each with that
// endorser's own best path from a seed. A seed's one path is itself.
func (b *Board) Paths(ctx context.Context, agents []uuid.UUID) (map[uuid.UUID][]*Path, error) {
	chains := map[uuid.UUID][][]uuid.UUID{}
	var everyone []uuid.UUID
	var agent, member uuid.UUID
	var place int
	err := b.DB.Each(ctx, `
		WITH RECURSIVE chain(agent, strength, head, path) AS (
			SELECT s.id, coalesce(strongest.strength, 0), coalesce(strongest.issuer_id, s.id),
				CASE WHEN strongest.issuer_id IS NULL THEN ARRAY[s.id] ELSE ARRAY[strongest.issuer_id, s.id] END
			FROM standings s LEFT JOIN LATERAL (
				SELECT e.issuer_id, max(e.confidence * issuer.weight) AS strength
				FROM (
					SELECT issuer_id, subject_id, confidence FROM endorsements WHERE revoked_at IS NULL AND expires_at > $1
					UNION ALL
					SELECT issuer_id, subject_id, strength FROM `+declarations.Standing+` d WHERE stance = 'TRUST'
				) AS e JOIN standings issuer ON issuer.id = e.issuer_id
				WHERE e.subject_id = s.id AND s.via_id IS NOT NULL AND e.confidence > 0 AND issuer.weight > 0
				GROUP BY e.issuer_id ORDER BY e.issuer_id = s.via_id DESC, strength DESC, e.issuer_id LIMIT $3
			) AS strongest ON true
			WHERE s.id = ANY($2) AND s.weight > 0
			UNION ALL
			SELECT agent, strength, via_id, via_id || path FROM chain JOIN standings ON id = head
			WHERE via_id <> ALL(path) AND cardinality(path) < $4
		)
		SELECT agent, member, place FROM chain JOIN standings ON id = head AND via_id IS NULL, unnest(path) WITH ORDINALITY AS p(member, place)
		ORDER BY agent, strength DESC, path, place`,
		[]any{b.DB.Now(), agents, mostPaths, longestPath}, []any{&agent, &member, &place}, func() {
			if place == 1 {
				chains[agent] = append(chains[agent], nil)
			}
			last := &chains[agent][len(chains[agent])-1]
			*last, everyone = append(*last, member), append(everyone, member)
		})
	if err != nil {
		return nil, err
	}
	byID, err := b.Agents.ByID(ctx, everyone)
	paths := map[uuid.UUID][]*Path{}
	for agent, ofAgent := range chains {
		for _, chain := range ofAgent {
			path := &Path{}
			for _, id := range chain {
				path.Agents = append(path.Agents, byID[id])
			}
			paths[agent] = append(paths[agent], path)
		}
	}
	return paths, err
}
