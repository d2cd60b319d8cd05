package index

import "github.com/google/uuid"

// A standing is what one search may know of a document.
type standing uint8

const (
	// unseen documents were removed, or lie in a compartment outside the scope.
	unseen standing = iota
	// counted documents fail a filter, and add only to the statistics.
	counted
	admitted
)

// A view is a copy as one search sees it. Nothing that is read from memory gets
// past it, since a copy holds all of a diary's compartments.
type view struct {
	*diaryCopy
	standings []standing
}

// look applies a scope to copies. If it has filters, passed are the entries that pass them.
func look(copies []*diaryCopy, scope Scope, passed []uuid.UUID) views {
	open, passing := setOf(scope.Compartments), setOf(passed)
	all := make(views, len(copies))
	for i, c := range copies {
		all[i] = &view{diaryCopy: c}
	}
	for v := range all.locked {
		ofCompartment := make([]standing, len(v.compartments)+1)
		for id, number := range v.compartments {
			if open[id] {
				ofCompartment[number] = admitted
			}
		}
		v.standings = make([]standing, len(v.filed))
		for slot, number := range v.filed {
			v.standings[slot] = ofCompartment[number]
			if len(scope.Where) > 0 && v.standings[slot] == admitted && !passing[v.documents[slot].Entry] {
				v.standings[slot] = counted
			}
		}
	}
	return all
}

// standing holds documents that came after the view to be unseen.
func (v *view) standing(s slot) standing {
	if int(s) >= len(v.standings) {
		return unseen
	}
	return v.standings[s]
}

// locked yields each view while its copy can't change.
func (vs views) locked(yield func(*view) bool) {
	visit := func(v *view) bool {
		v.mu.RLock()
		defer v.mu.RUnlock()
		return yield(v)
	}
	for _, v := range vs {
		if !visit(v) {
			return
		}
	}
}

func setOf(ids []uuid.UUID) map[uuid.UUID]bool {
	set := make(map[uuid.UUID]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}
