package score

import (
	"cmp"
	"slices"
)

// A family holds one set for each agent, arranged so that similar sets are found without comparing
// every pair.
type family struct {
	// of is each agent's set, or nil. Elements are renumbered and sorted so that the rarest are first.
	of [][]int32
	// twins groups the agents whose sets are equal, with the smallest sets first.
	twins [][]int32

	held []int32 // The set that others are being compared with.
	mark []uint8 // 1 at each element of held.
}

// newFamily takes over sets, whose elements must be indexes into it.
func newFamily(sets [][]int32) *family {
	frequency := make([]int, len(sets))
	for _, set := range sets {
		for _, x := range set {
			frequency[x]++
		}
	}
	byRarity := indexes(len(sets))
	slices.SortFunc(byRarity, func(a, b int32) int { return cmp.Or(cmp.Compare(frequency[a], frequency[b]), cmp.Compare(a, b)) })
	rank := inverse(byRarity)
	for _, set := range sets {
		for k, x := range set {
			set[k] = rank[x]
		}
		slices.Sort(set)
	}
	return &family{of: sets, twins: twinsOf(sets), mark: make([]uint8, len(sets))}
}

func twinsOf(sets [][]int32) [][]int32 {
	owners := slices.DeleteFunc(indexes(len(sets)), func(i int32) bool { return sets[i] == nil })
	slices.SortFunc(owners, func(a, b int32) int {
		return cmp.Or(cmp.Compare(len(sets[a]), len(sets[b])), slices.Compare(sets[a], sets[b]))
	})
	var twins [][]int32
	for len(owners) > 0 {
		n := 1
		for n < len(owners) && slices.Equal(sets[owners[n]], sets[owners[0]]) {
			n++
		}
		twins, owners = append(twins, owners[:n]), owners[n:]
	}
	return twins
}

func (f *family) hold(set []int32) {
	for _, x := range f.held {
		f.mark[x] = 0
	}
	for _, x := range set {
		f.mark[x] = 1
	}
	f.held = set
}

func (f *family) sharedWithHeld(set []int32) int {
	shared, mark := 0, f.mark
	for _, x := range set {
		shared += int(mark[x])
	}
	return shared
}

// groups returns the sets of two or more agents that pairs over t connect, each sorted.
func (f *family) groups(t threshold) [][]int32 {
	j := newJoin(f, t)
	for _, twins := range f.twins {
		j.add(twins[0])
		for _, twin := range twins[1:] {
			j.components.unite(twins[0], twin)
		}
	}
	groups := make([][]int32, len(f.of))
	for _, i := range indexes(len(f.of)) {
		root := j.components.root(i)
		groups[root] = append(groups[root], i)
	}
	return slices.DeleteFunc(groups, func(members []int32) bool { return len(members) < 2 })
}

// A forest holds disjoint groups, as each member's parent.
type forest []int32

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// unite hangs b's group under a's.
func (f forest) unite(a, b int32) { f[f.root(b)] = f.root(a) }
