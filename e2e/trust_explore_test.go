package e2e

import (
	"fmt"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
)

func TestAnExplorerWalksTheNetwork(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	// A chain from 0 to 4, with a short cut from 1 to 3. Only 0 stays a seed.
	var chain []*trader
	place := map[string]int{}
	for i := range 5 {
		chain = append(chain, w.seed(t, 80))
		place[chain[i].did] = i
	}
	for i := range 4 {
		chain[i].endorse(t, chain[i+1], "skill", 0.9)
		must(w.operator(t).RemoveSeed(t.Context(), chain[i+1].did))(t)
	}
	shortCut := chain[1].endorse(t, chain[3], "travel", 0.1)
	place[w.friend(t, chain[0].actor).did] = 5
	w.settle(t)
	anyone, ctx := w.anonymous(t), t.Context()

	t.Run("paths", func(t *testing.T) {
		path := func(from, to int) (steps []int) {
			for _, e := range must(anyone.TrustPath(ctx, chain[from].did, chain[to].did))(t) {
				steps = append(steps, place[e.Subject.DID])
			}
			return steps
		}
		equal(t, "the shortest", path(0, 4), []int{1, 3, 4})
		equal(t, "against the edges", path(4, 0), nil)
		must(chain[1].RevokeCredential(ctx, shortCut.ID))(t)
		equal(t, "without the short cut", path(0, 4), []int{1, 2, 3, 4})
		w.settle(t)
		equal(t, "from the seed", len(must(anyone.SeedPaths(ctx, chain[4].did))(t)[0]), 5)
	})

	t.Run("graphs", func(t *testing.T) {
		draw := func(options client.GraphOptions) string {
			graph, hops := must(anyone.TrustGraph(ctx, chain[1].did, options))(t), map[int]int{}
			for _, node := range graph.Nodes {
				hops[place[node.Agent.DID]] = node.Hop
			}
			return fmt.Sprint(hops, len(graph.Edges), graph.Truncated)
		}
		equal(t, "one hop", draw(client.GraphOptions{Hops: 1}), "map[0:1 1:0 2:1] 2 false")
		equal(t, "two hops", draw(client.GraphOptions{Hops: 2}), "map[0:1 1:0 2:1 3:2 5:2] 4 false")
		equal(t, "one vertical", draw(client.GraphOptions{Hops: 2, Vertical: "skill"}), "map[0:1 1:0 2:1 3:2] 3 false")
		equal(t, "bounded", draw(client.GraphOptions{Hops: 4, Limit: 2}), "map[0:1 1:0] 1 true")
		refused(t, client.CodeBadUserInput, errorOf(anyone.TrustGraph(ctx, chain[1].did, client.GraphOptions{Hops: 5})))
	})

	t.Run("the whole", func(t *testing.T) {
		var ranking []int
		for after := ""; ; {
			page := must(anyone.Leaderboard(client.ByRootedScore).Page(ctx, client.PageOptions{Limit: 2, After: after}))(t)
			for _, a := range page.Items {
				ranking = append(ranking, place[a.DID])
			}
			if after = page.Next; after == "" {
				break
			}
		}
		equal(t, "the leaderboard", ranking, []int{0, 1, 2, 3, 4})
		stats := *must(anyone.NetworkStats(ctx))(t)
		stats.AverageScore = 0
		equal(t, "the statistics", stats, client.NetworkStats{Agents: 6, ActiveAgents: 5, Seeds: 1, RootedAgents: 5, Endorsements: 4, Interactions: 5, Vouches: 1})
		equal(t, "the seeds", len(everyItem(t, anyone.Agents(client.AgentFilter{Seed: new(true)}))), 1)
		equal(t, "the registered", len(everyItem(t, anyone.Agents(client.AgentFilter{State: client.StateRegistered}))), 1)
	})

	t.Run("statements", func(t *testing.T) {
		quiet := w.replica(t, func(c *app.Config) { c.Role = app.RoleAPI })
		count := func(rows int) int {
			return quiet.statementsFor(t, nil, fmt.Sprintf(`{ leaderboard(first: %d) { nodes {
				row: did seed { label } violations { totalCount } stateChanges { nodes { reason } }
				trust { score paths { agents { trust { weight } } } history { nodes { current } } }
				endorsementsGiven { nodes { comment subject { didDocument } } }
			} } }`, rows), rows)
		}
		equal(t, "statements for five agents", count(5), count(1))
	})
}
