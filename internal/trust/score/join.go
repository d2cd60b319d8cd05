package score

import (
	"math/bits"
	"sort"
)

// A threshold is a Jaccard similarity as a fraction, so that a pair exactly at it is never over it.
type threshold struct{ num, den int }

// overlap returns how many elements two sets of these sizes must share to be over t.
func (t threshold) overlap(a, b int) int { return t.num*(a+b)/(t.num+t.den) + 1 }

// admits reports whether two sets can be over t, if their sizes add up to sizes and they differ in
// at least this many elements.
func (t threshold) admits(sizes, differing int) bool {
	return differing*(t.den+t.num) < sizes*(t.den-t.num)
}

// smallest returns the least size of a set that can be over t with a set of this size.
func (t threshold) smallest(size int) int { return t.num*size/t.den + 1 }

// A join connects the similar sets of a family, by prefix filtering. Two sets that share most of
// their elements must share one of their first few, so only those are indexed and looked up. The
// first are the rarest, which keeps a hub from making candidates of all its neighbours.
type join struct {
	sets       *family
	threshold  threshold
	postings   [][]posting // By element, with the smallest sets first.
	comparedTo []int32     // For each agent, one more than the last agent that it was compared with.
	components forest
}

// A posting says that an agent's set has an element among its first.
type posting struct {
	agent int32
	size  int
	// sketch has one bit flipped for each element, so two sets differ in at least as many
	// elements as their sketches do in bits.
	sketch uint64
	// The postings after index skip, up to this one, are known to be of one component.
	skip int
}

func newJoin(sets *family, t threshold) *join {
	n := len(sets.of)
	return &join{sets: sets, threshold: t, postings: make([][]posting, n), comparedTo: make([]int32, n), components: indexes(n)}
}

// add connects an agent to those added before, whose sets must be no larger.
func (j *join) add(agent int32) {
	set := j.sets.of[agent]
	p := posting{agent: agent, size: len(set)}
	for _, x := range set {
		p.sketch ^= 1 << (x & 63)
	}
	j.sets.hold(set)
	for k, x := range set[:p.size-j.threshold.smallest(p.size)+1] {
		// A set that first meets this one here can share no more than the elements that are left.
		list := j.postings[x]
		end := sort.Search(len(list), func(i int) bool {
			sizes := p.size + list[i].size
			return !j.threshold.admits(sizes, sizes-2*(p.size-k))
		})
		j.scan(p, list[:end])
	}
	for _, x := range set[:p.size-j.threshold.overlap(p.size, p.size)+1] {
		p.skip = len(j.postings[x]) - 1
		j.postings[x] = append(j.postings[x], p)
	}
}

// scan connects p, whose set is held, to the similar sets in list. It leaps over those that p is
// connected to already, so that thousands of near copies cost one comparison each.
func (j *join) scan(p posting, list []posting) {
	t, root := j.threshold, j.components.root(p.agent)
	smallest := t.smallest(p.size)
	for k := len(list) - 1; k >= 0 && list[k].size >= smallest; {
		q := &list[k]
		switch {
		case root != p.agent && j.components.root(q.agent) == root:
			for q.skip >= 0 && j.components.root(list[q.skip].agent) == root {
				q.skip = list[q.skip].skip
			}
			k = q.skip
		case t.admits(p.size+q.size, bits.OnesCount64(p.sketch^q.sketch)) && j.similar(p.agent, q.agent):
			j.components.unite(q.agent, p.agent)
			root = j.components.root(p.agent)
		default:
			k--
		}
	}
}

// similar compares a, whose set is held, with b. If they have met before, they were not similar.
func (j *join) similar(a, b int32) bool {
	if j.comparedTo[b] == a+1 {
		return false
	}
	j.comparedTo[b] = a + 1
	other := j.sets.of[b]
	return j.sets.sharedWithHeld(other) >= j.threshold.overlap(len(j.sets.held), len(other))
}
