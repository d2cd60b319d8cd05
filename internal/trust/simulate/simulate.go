// Package simulate runs the server's scoring code on a table of ratings, with no server.
//
// [ReadRatings] takes the table as people and spreadsheets save it, [Run] scores it, and [CSV]
// spells the results.
package simulate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/internal/trust/score"
)

const seedScore = 80

// A Rating is what one agent says of another, from -10 to 10. A tenth of it is the confidence of an
// endorsement or, if it is negative, the strength of a denouncement.
type Rating struct {
	Source, Target string
	Value          float64
}

// A Standing is the result for one agent.
type Standing struct {
	ID          string  `json:"id"`
	Score       float64 `json:"score"`
	RootedScore float64 `json:"rootedScore"`
	Weight      float64 `json:"weight"`
	SybilFlag   bool    `json:"sybilFlag"`
}

// Run scores every agent that ratings name, and returns them by falling weight, then by id. As on
// the server, what an agent says of itself is ignored, and a pair may have several ratings.
func Run(ratings []Rating, seeds []string) ([]Standing, error) {
	if len(seeds) == 0 {
		return nil, errors.New("there are no seeds; name at least one id that trust starts from")
	}
	network, index := networkOf(ratings)
	for _, id := range seeds {
		i, ok := index[plainID(id)]
		if !ok {
			return nil, fmt.Errorf("the seed %q is in none of the ratings; ids are text, so case and leading zeros count", id)
		}
		network.Agents[i].Seed, network.Agents[i].BaseScore = true, seedScore
	}
	standings := make([]Standing, len(network.Agents))
	for i, r := range score.Compute(network) {
		standings[i] = Standing{network.Agents[i].Key, r.Score, r.Rooted, r.Weight, r.Flagged}
	}
	slices.SortFunc(standings, func(a, b Standing) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), strings.Compare(a.ID, b.ID))
	})
	return standings, nil
}

func networkOf(ratings []Rating) (network score.Network, index map[string]int32) {
	index = map[string]int32{}
	var next int32
	agent := func(id string) int32 {
		if _, ok := index[id]; !ok {
			index[id] = next
			next++
			network.Agents = append(network.Agents, score.Agent{Key: id})
		}
		return index[id]
	}
	tenths := map[float64]float64{} // Decimals are slow, and ratings take few values.
	for _, r := range ratings {
		tenth, ok := tenths[r.Value]
		if !ok {
			// In floats, 3.3 / 10 is not 0.33.
			tenth = decimal.NewFromFloat(r.Value).Shift(-1).InexactFloat64()
			tenths[r.Value] = tenth
		}
		from, to := agent(r.Source), agent(r.Target)
		if r.Value < 0 {
			network.Denouncements = append(network.Denouncements, score.Denouncement{From: from, To: to, Strength: -tenth})
		} else {
			network.Endorsements = append(network.Endorsements, score.Endorsement{From: from, To: to, Confidence: tenth})
		}
	}
	return network, index
}
