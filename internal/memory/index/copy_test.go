package index

import (
	"slices"
	"testing"

	"github.com/google/uuid"
)

func TestUpdatesThatOvertakeEachOtherAreMendedByTheNext(t *testing.T) {
	diary, gone, kept, late := uuid.UUID{9}, uuid.UUID{1}, uuid.UUID{2}, uuid.UUID{3}
	written := func(id uuid.UUID, edition int64) *record {
		return &record{document: document{Document: Document{Entry: id}, edition: edition}, compartment: diary, terms: "kiln", frequencies: []byte{0, 0, 0, 1}}
	}
	// Two entries come in editions 1 and 2. One goes in edition 3, and another comes in 4.
	updates := []*update{
		// This one asked at edition 1, but was slow, and got the tables as they were at 4.
		{edition: edition{number: 1}, since: noEdition, changed: []*record{written(kept, 2), written(late, 4)}, remaining: []uuid.UUID{kept, late}},
		{edition: edition{number: 2}, since: noEdition, changed: []*record{written(gone, 1), written(kept, 2)}, remaining: []uuid.UUID{gone, kept}},
		{edition: edition{number: 4, removal: 3}, since: 2, changed: []*record{written(late, 4)}, remaining: []uuid.UUID{kept, late}},
	}
	c := newCopy(copyKey{diary: diary})
	for _, i := range []int{0, 1, 2, 1, 0} {
		c.apply(updates[i])
	}
	found, err := look([]*diaryCopy{c}, Scope{Compartments: []uuid.UUID{diary}}, nil).Postings(t.Context(), []string{"kiln"})
	if err != nil || !slices.Equal(found.Entries, []Posted{{Entry: kept}, {Entry: late}}) || found.Lists[0].Documents != 2 {
		t.Errorf("found %+v, %v", found, err)
	}
}
