package score

import (
	"cmp"
	"container/heap"
	"slices"
)

// bestPaths returns, for each agent, the one before it on the path from a seed whose lightest agent
// is the heaviest. It walks out from the seeds, always from the heaviest agent reached so far, and
// the first to reach an agent keeps it, so the paths form trees.
func (f *flow) bestPaths(weights []float64) []int32 {
	endorsed := make([][]int32, len(weights))
	reached := &frontier{}
	for _, i := range indexes(len(weights)) {
		if f.grant[i] > 0 {
			heap.Push(reached, step{agent: i, weight: weights[i]})
		} else if weights[i] > 0 {
			for _, e := range f.endorsers[i] {
				endorsed[e.from] = append(endorsed[e.from], i)
			}
		}
	}
	via := slices.Repeat([]int32{nobody}, len(weights))
	for reached.Len() > 0 {
		from := heap.Pop(reached).(step)
		for _, to := range endorsed[from.agent] {
			if via[to] == nobody {
				via[to] = from.agent
				heap.Push(reached, step{agent: to, hops: from.hops + 1, weight: weights[to]})
			}
		}
	}
	return via
}

// A step is the end of a path from a seed.
type step struct {
	agent, hops int32
	weight      float64
}

// A frontier is a heap of steps: the heaviest first, and among equals the nearest to a seed.
type frontier []step

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(s any)   { *f = append(*f, s.(step)) }

func (f frontier) Less(i, j int) bool {
	a, b := f[i], f[j]
	return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.hops, b.hops), cmp.Compare(a.agent, b.agent)) < 0
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
