// Package score turns a network of endorsements into two measures of each agent.
//
// The reference score is MolTrust's formula. It averages what an agent's endorsers say, whoever
// they are, so one endorsement from an empty account buys a good grade.
//
// The weight can't be bought that way. It is the agent's share of a fixed amount of trust that
// starts at the seeds and flows along endorsements and declarations, so new accounts can divide the
// trust that reaches them but never add to it.
//
// [Compute] is a pure function, and the order of its input makes no difference to any bit of its
// results. docs/scores.md gives the formulas and what they were measured to do.
package score

// A Network is all that scores depend on. What an agent says of itself is ignored. A number outside
// its range counts as the nearest one inside, and NaN as 0.
type Network struct {
	Agents        []Agent
	Endorsements  []Endorsement
	Declarations  []Declaration
	Denouncements []Denouncement
}

// An Agent is what is known of one member of a network, apart from what others say of it.
type Agent struct {
	Key              string // A stable name that no other agent has, such as the DID.
	Seed             bool
	BaseScore        float64 // A seed's floor, 0 to 100.
	Deactivated      bool
	Excluded         bool    // It has no weight, and keeps its reference score.
	ViolationPenalty float64 // The sum of the last 90 days.
	InteractionBonus float64
	ClearedCluster   string // The [Result.Cluster] that a review cleared.
}

// An Endorsement is an active one. A pair of agents may have several.
type Endorsement struct {
	From, To   int32   // Indexes into Agents.
	Confidence float64 // 0 to 1.
	Vertical   uint8   // An index, below 64.
}

// A Declaration of trust carries weight as an endorsement does. It leaves the reference score,
// the counts and the clusters alone.
type Declaration struct {
	From, To int32   // Indexes into Agents.
	Strength float64 // 0 to 1.
}

// A Denouncement is a declaration that lowers the weight of its target.
type Denouncement = Declaration

// A Result is one agent's standing, and the reasons for it.
type Result struct {
	// Score is the reference score, 0 to 100 in two decimal places.
	Score float64
	// These are its terms before their coefficients. The two means are given to six places.
	Direct, Propagated, CrossVertical, InteractionBonus float64
	// These are the points taken off it.
	SybilPenalty, DiversityPenalty, ViolationPenalty float64
	// SeedFloor reports that the formula gave less than the seed's base score.
	SeedFloor bool
	// These count the endorsements received, and their distinct issuers and verticals.
	Endorsements, Endorsers, Verticals int

	// Cluster is a fingerprint of the keys of the members of its Jaccard cluster, or "".
	Cluster string
	// Flagged reports that it is in a cluster that no review has cleared.
	Flagged bool

	// Weight is its share of the trust that flows from seeds. All weights add up to 1 at most.
	// Rooted is the weight on a scale of 0 to 100.
	Weight, Rooted float64
	// These are the opinion for and against it, each voice counted by its strength and its weight.
	Support, Opposition float64
	// Via is the index of the agent before it on its best path from a seed, or -1 if it is a seed
	// or has no weight. Following Via always ends at a seed.
	Via int32
}

// Compute returns a result for each of the network's agents, in their order. Each float in the
// network stands for its shortest decimal spelling: 0.1 is one tenth.
func Compute(network Network) []Result {
	g := newGraph(network)
	ranked := make([]Result, len(g.agents))
	g.countTerms(ranked)
	g.penaliseLookalikes(ranked)
	g.propagate(ranked)
	g.weigh(ranked)

	results := make([]Result, len(ranked))
	for i, r := range ranked {
		if r.Via != nobody {
			r.Via = g.origin[r.Via]
		}
		results[g.origin[i]] = r
	}
	return results
}

// Grade returns the letter of the highest band whose lower bound a reference score reaches.
func Grade(score float64) string {
	switch {
	case score >= 95:
		return "S"
	case score >= 80:
		return "A"
	case score >= 60:
		return "B"
	case score >= 40:
		return "C"
	case score >= 20:
		return "D"
	}
	return "F"
}
