package importer

import (
	"slices"
	"strings"
)

// maxTies bounds the rows that are held back.
const maxTies = 5000

// tiesInOrder sorts a bundle's entries of one diary and one instant by their IDs, which grow with time.
// An export lists the newest first, and the turns of a conversation would otherwise come back reversed.
func tiesInOrder(rows Rows) Rows {
	return func(yield func(Row, error) bool) {
		var ties []Row
		flush := func() bool {
			slices.SortStableFunc(ties, func(a, b Row) int { return strings.Compare(a.Origin.EntryID, b.Origin.EntryID) })
			for _, row := range ties {
				if !yield(row, nil) {
					return false
				}
			}
			ties = ties[:0]
			return true
		}
		for row, err := range rows {
			if len(ties) > 0 && (len(ties) == maxTies || !tied(ties[0], row)) && !flush() {
				return
			}
			if row.Origin != nil {
				ties = append(ties, row)
			} else if !yield(row, err) {
				return
			}
		}
		flush()
	}
}

func tied(a, b Row) bool {
	return b.Origin != nil && a.Origin.Diary == b.Origin.Diary && a.CreatedAt.Equal(b.CreatedAt)
}
