package score

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func wantPenalties(t *testing.T, results []Result, agents []int32, sybil, diversity float64) {
	t.Helper()
	for _, i := range agents {
		if r := results[i]; r.SybilPenalty != sybil || r.DiversityPenalty != diversity || r.Flagged != (sybil > 0) {
			t.Fatalf("agent %d of %d: got %+v, want the penalties %v and %v", i, len(agents), r, sybil, diversity)
		}
	}
}

// Two members of a clique of k share k-2 of k neighbours, so 4 and 10 sit right on the thresholds.
func TestCliquesArePenalisedByTheirSize(t *testing.T) {
	for size, want := range map[int][2]float64{3: {0, 0}, 4: {0, 0}, 5: {0, 10}, 10: {0, 10}, 11: {20, 10}, 20: {20, 10}, 600: {20, 10}} {
		b := &builder{}
		clique := b.agents(size)
		b.endorseAll(clique, clique)
		wantPenalties(t, b.compute(), clique, want[0], want[1])
	}
}

func TestAgentsWithFewNeighboursAreNotCompared(t *testing.T) {
	b := &builder{}
	newcomers := b.agents(50)
	b.endorseAll(b.agents(2), newcomers)
	wantPenalties(t, b.compute(), newcomers, 0, 0)
}

func TestEachSideOfABipartiteRingIsACluster(t *testing.T) {
	b := &builder{}
	left, right, seed := b.agents(3), b.agents(3), b.seed(80)
	b.endorseAll(append(left, seed), right)
	results := b.compute()
	wantPenalties(t, results, slices.Concat(left, right), 20, 10)
	wantPenalties(t, results, []int32{seed}, 0, 0)
	if results[left[0]].Cluster == results[right[0]].Cluster {
		t.Error("the two sides have one fingerprint")
	}
}

// Each agent shares 19 of 20 neighbours with the next, and fewer with each one after.
func TestLongChainOfSimilarPairsIsNoCluster(t *testing.T) {
	for length, sybil := range map[int]float64{3: 20, 30: 0, 1000: 0} {
		b := &builder{}
		chain, targets := b.agents(length), b.agents(length+20)
		for i := range chain {
			b.endorseAll(chain[i:i+1], targets[i:i+20])
		}
		wantPenalties(t, b.compute(), chain, sybil, 10)
	}
}

func TestClearedReviewHoldsUntilTheClusterChanges(t *testing.T) {
	b := &builder{}
	clique := b.agents(12)
	b.endorseAll(clique, clique)
	cluster := b.compute()[0].Cluster
	b.Agents[0].ClearedCluster = cluster
	b.endorse(b.agent(), b.agent(), 1)
	results := b.compute()
	wantPenalties(t, results, clique[:1], 0, 0)
	wantPenalties(t, results, clique[1:], 20, 10)
	if results[0].Cluster != cluster {
		t.Errorf("the cluster went from %q to %q", cluster, results[0].Cluster)
	}

	b.endorseAll(b.agents(1), clique)
	wantPenalties(t, b.compute(), clique, 20, 10)
}

func TestClustersMatchAComparisonOfEveryPair(t *testing.T) {
	var clusters, rejected int
	eachRandomNetwork(t, func(t *testing.T, b *builder, _ *rand.Rand) {
		results, similarity := b.compute(), modelSimilarity(b.Network)
		for i, r := range results {
			group, mean := modelGroup(similarity, i)
			isCluster := mean.Cmp(big.NewRat(4, 5)) > 0
			if isCluster {
				clusters++
			} else if len(group) > 1 {
				rejected++
			}
			for k, other := range results {
				if together := r.Flagged && r.Cluster == other.Cluster; together != (isCluster && slices.Contains(group, k)) {
					t.Errorf("agents %d and %d: in one cluster is %t", i, k, together)
				}
			}
			suspect := slices.ContainsFunc(similarity[i], func(s *big.Rat) bool { return s.Cmp(big.NewRat(1, 2)) > 0 })
			if (r.DiversityPenalty > 0) != (suspect && r.Verticals < 3) {
				t.Errorf("agent %d: suspect is %t, yet got %+v", i, suspect, r)
			}
		}
	})
	if clusters == 0 || rejected == 0 {
		t.Errorf("the networks had %d agents in clusters and %d in groups with too low a mean; both must occur", clusters, rejected)
	}
}

// modelSimilarity returns the Jaccard similarity of each pair, or 0 if the pair is not compared.
func modelSimilarity(n Network) [][]*big.Rat {
	neighbours := make([]uint64, len(n.Agents))
	for _, e := range n.Endorsements {
		if e.From != e.To {
			neighbours[e.From] |= 1 << e.To
			neighbours[e.To] |= 1 << e.From
		}
	}
	compared := func(i int) bool {
		return !n.Agents[i].Seed && !n.Agents[i].Deactivated && bits.OnesCount64(neighbours[i]) >= 3
	}
	similarity := make([][]*big.Rat, len(neighbours))
	for i, a := range neighbours {
		for k, b := range neighbours {
			s := new(big.Rat)
			if i != k && compared(i) && compared(k) {
				s.SetFrac64(int64(bits.OnesCount64(a&b)), int64(bits.OnesCount64(a|b)))
			}
			similarity[i] = append(similarity[i], s)
		}
	}
	return similarity
}

// modelGroup returns the agents that pairs over 0.8 connect to one, and the mean of all their pairs.
func modelGroup(similarity [][]*big.Rat, agent int) (group []int, mean *big.Rat) {
	group, mean = []int{agent}, new(big.Rat)
	threshold := big.NewRat(4, 5)
	for i := 0; i < len(group); i++ {
		for k, s := range similarity[group[i]] {
			if !slices.Contains(group, k) && s.Cmp(threshold) > 0 {
				group = append(group, k)
			}
		}
		for _, k := range group[:i] {
			mean.Add(mean, similarity[group[i]][k])
		}
	}
	return group, mean.Quo(mean, rat(max(len(group)*(len(group)-1)/2, 1)))
}
