package demo

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

// A guild is a seed and the honest agents of one vertical.
type guild struct {
	name, vertical string
	baseScore      float64
	size           int
	skills         []string

	seed    *Agent
	members []*Agent
}

func newGuilds() []*guild {
	return []*guild{
		{name: "Atlas", vertical: "shopping", baseScore: 96, size: 16, skills: []string{"price comparison", "supplier vetting", "returns"}},
		{name: "Beacon", vertical: "travel", baseScore: 88, size: 13, skills: []string{"rebooking", "itineraries", "visa rules"}},
		{name: "Cedar", vertical: "skill", baseScore: 90, size: 15, skills: []string{"code review", "incident response", "migrations"}},
		{name: "Delta", vertical: "prediction", baseScore: 82, size: 12, skills: []string{"demand forecasts", "delay forecasts"}},
	}
}

// theSeed stands for a guild's seed where its members go by their places.
const theSeed = -1

// sponsors says who vouches for the member in each place.
var sponsors = []int{theSeed, theSeed, theSeed, 0, 0, 0, 1, 2, 2, 3, 4, 5, 6, 7, 8, 13}

// A praise is one agent's endorsements of some in its own guild, and of some in the next.
type praise struct {
	from       int
	home, next []int
}

// waves are the same in each guild. They keep to the rules: an agent endorses
// five at most, and only after two have endorsed it. And at no moment do two
// agents have nearly the same neighbours, which would put them under review.
var waves = [][]praise{
	{{theSeed, []int{0, 1, 2}, []int{0, 1}}},
	{{0, []int{2, 3, 4, 5}, nil}, {1, []int{6, 3, 4, 5}, nil}},
	{{2, []int{6, 7, 8}, nil}, {3, []int{7, 9}, nil}, {4, []int{8, 10, 9}, nil}, {5, []int{10, 11, theSeed}, nil}},
	{{6, []int{11, 12}, nil}, {7, []int{13, 0}, nil}, {8, []int{14, 0}, nil}, {9, []int{1}, nil}, {10, []int{12}, nil}},
}

func (g *guild) at(place int) *Agent {
	if place == theSeed {
		return g.seed
	}
	return g.members[place]
}

func (s *sample) foundGuilds(ctx context.Context) (err error) {
	s.guilds = newGuilds()
	for _, g := range s.guilds {
		if g.seed, err = register(ctx, s.operator); err != nil {
			return err
		}
		if _, err := s.operator.SetSeed(ctx, g.seed.DID, client.Seed{Label: g.name + " (sample)", BaseScore: g.baseScore}); err != nil {
			return err
		}
		for _, sponsor := range sponsors[:g.size] {
			member, err := register(ctx, g.at(sponsor).Client)
			if err != nil {
				return err
			}
			g.members = append(g.members, member)
		}
	}
	return nil
}

func (s *sample) spreadTrust(ctx context.Context) error {
	for depth, wave := range waves {
		for i, g := range s.guilds {
			for _, p := range wave {
				if err := s.praise(ctx, g, g.at(p.from), g, p.home, depth); err != nil {
					return err
				}
				if err := s.praise(ctx, g, g.at(p.from), s.guilds[(i+1)%len(s.guilds)], p.next, depth); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// praise endorses members of a guild, with less confidence the further they are from a seed.
func (s *sample) praise(ctx context.Context, home *guild, from *Agent, of *guild, places []int, depth int) error {
	for _, place := range places {
		if place >= of.size {
			continue
		}
		confidence := 98 - s.random.IntN(10+22*depth)
		if err := s.endorse(ctx, from, of.at(place), home.vertical, home.skills[s.random.IntN(len(home.skills))], confidence); err != nil {
			return err
		}
	}
	return nil
}
