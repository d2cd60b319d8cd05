package search

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/memory/index"
)

// threadWindow is how far apart two entries of one conversation may be.
const threadWindow = 10 * time.Minute

// The shares of its score that an entry lends to the next two entries and to
// the two before it. A question lends more to the entry that answers it.
var (
	lentForward    = []float64{0.25, 0.3}
	lentByQuestion = []float64{0.6, 0.3}
	lentBack       = []float64{0.25, 0.1}
)

const (
	// questionLoses is the share of its score that a question gives up.
	questionLoses = 0.15
	// openingGains makes up for the lenders that a conversation's first entry lacks.
	openingGains = 0.4
)

// lendToNeighbours adds to each entry's score a share of its neighbours' own. It
// also returns the entries that it found to be turns of a conversation.
func lendToNeighbours(fused []candidate, around map[uuid.UUID]*index.Surroundings) ([]candidate, map[uuid.UUID]*index.Document) {
	room := 3 * len(fused) // Neighbours overlap, so this is mostly enough.
	ranking := append(make([]candidate, 0, room), fused...)
	turns, places := make(map[uuid.UUID]*index.Document, room), make(map[uuid.UUID]int, room)
	for i, c := range fused {
		places[c.entry] = i
	}
	lend := func(from candidate, neighbours []index.Document, shares []float64) (lent bool) {
		centre := around[from.entry]
		for i, neighbour := range neighbours {
			if !belongTogether(centre, neighbour) {
				break
			}
			place, ok := places[neighbour.Entry]
			if !ok {
				place, places[neighbour.Entry] = len(ranking), len(ranking)
				ranking = append(ranking, candidate{entry: neighbour.Entry})
			}
			ranking[place].add(fromNeighbours, shares[i]*from.score)
			turns[neighbour.Entry], turns[from.entry], lent = &neighbours[i], &centre.Document, true
		}
		return lent
	}
	for i, c := range fused {
		doc := around[c.entry]
		if doc == nil || c.score <= 0 {
			continue
		}
		forward := lentForward
		if doc.Asks {
			forward = lentByQuestion
		}
		followed, preceded := lend(c, doc.After, forward), lend(c, doc.Before, lentBack)
		if followed && doc.Asks {
			ranking[i].adjust(asks, -questionLoses*c.score)
		}
		if followed && !preceded && doc.Speaker != "" {
			ranking[i].adjust(opens, openingGains*c.score)
		}
	}
	return ranking, turns
}

// belongTogether tells a conversation from unrelated notes that were written or
// imported together, among which lending is only noise. Either the author gave
// each entry a time of its own, or the text reads as a dialogue.
func belongTogether(centre *index.Surroundings, neighbour index.Document) bool {
	if centre.Dated && neighbour.Dated && !centre.CreatedAt.Equal(neighbour.CreatedAt) {
		return true
	}
	return neighbour.Speaker != "" && inDialogue(centre)
}

// inDialogue reports whether two speakers take turns around an entry. A label
// alone proves nothing, as notes start with "TODO:" too.
func inDialogue(centre *index.Surroundings) bool {
	turns := slices.Clone(centre.Before)
	slices.Reverse(turns)
	turns = append(append(turns, centre.Document), centre.After...)
	for i, turn := range turns {
		if turn.Speaker == "" || i >= 1 && turn.Speaker == turns[i-1].Speaker || i >= 2 && turn.Speaker != turns[i-2].Speaker {
			return false
		}
	}
	return len(turns) >= 3
}
