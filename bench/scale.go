package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/pgvector/pgvector-go"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

const (
	// Ten times the entries may cost this much more, and a search must find this share of the exact best.
	mostScaleCost = 2
	leastFound    = 0.98

	scaleQueries, checkedQueries = 300, 100
	// searchers is how many agents search, however many there are.
	searchers = 50
)

var (
	twoDiaries      = population{"scale-diaries", []int{10_000, 100_000}, true}
	hundredDiaries  = population{"scale-100k", slices.Repeat([]int{1000}, 100), false}
	thousandDiaries = population{"scale-1m", slices.Repeat([]int{1000}, 1000), false}
)

// scaleDiary compares a large diary with a small one, by default and then with no copies in memory.
func (r *run) scaleDiary(ctx context.Context) error {
	return withModel(ctx, func(model *embed.Model) error {
		compare := func(what string, cost, found target) func(*town) error {
			return func(t *town) error {
				small, large := t.only(0), t.only(1)
				times, err := alternate(scaleQueries, large.search(ctx), small.search(ctx))
				if err != nil {
					return err
				}
				r.add(row{what, millis(median(times[0])), "of 10,000", millis(median(times[1])), cost})
				return r.addFound(ctx, what, large, model, found)
			}
		}
		const what = "A search in a diary of 100,000 entries"
		err := r.inTown(ctx, twoDiaries, model, func(t *town) error {
			if err := errors.Join(t.warm(ctx, t.agents[0].Client), t.warm(ctx, t.agents[1].Client)); err != nil {
				return err
			}
			return compare(what, atMost(mostScaleCost), atLeast(leastFound))(t)
		})
		if err != nil {
			return err
		}
		return r.inTown(ctx, twoDiaries, model, compare(what+", without a copy in memory", target{}, target{}), "--search-memory", "0")
	})
}

// scaleAgents compares two servers, on which each agent searches its own diary.
func (r *run) scaleAgents(ctx context.Context) error {
	return withModel(ctx, func(model *embed.Model) error {
		return r.inTown(ctx, hundredDiaries, model, func(small *town) error {
			return r.inTown(ctx, thousandDiaries, model, func(large *town) error {
				times, err := alternate(searchers+scaleQueries, large.search(ctx), small.search(ctx))
				if err != nil {
					return err
				}
				const what = "A search among 1,000,000 entries of 1,000 agents"
				add := func(what string, large, small []time.Duration, bound target) {
					r.add(row{what, millis(median(large)), "100,000 of 100", millis(median(small)), bound})
				}
				add(what, times[0][searchers:], times[1][searchers:], atMost(mostScaleCost))
				add(what+", an agent's first", times[0][:searchers], times[1][:searchers], target{})
				return r.addFound(ctx, what, large, model, atLeast(leastFound))
			})
		})
	})
}

func (t *town) only(agent int) *town { return &town{t.server, t.agents[agent : agent+1]} }

// search has the agents take turns, each time with a new query.
func (t *town) search(ctx context.Context) func(int) error {
	queries := newBabbler(2).texts(searchers+scaleQueries, queryWords)
	return func(i int) error { return find(ctx, t.agents[i%len(t.agents)].Client, queries[i]) }
}

// addFound holds searches by meaning against PostgreSQL's comparison of every vector.
func (r *run) addFound(ctx context.Context, what string, t *town, model *embed.Model, bound target) error {
	conn, err := pgx.Connect(ctx, t.databaseURL())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var sum float64
	for i, query := range newBabbler(3).texts(checkedQueries, queryWords) {
		agent := t.agents[i%len(t.agents)]
		exact, err := exactBest(ctx, conn, model, agent.diary, query)
		if err != nil {
			return err
		}
		result, err := agent.Search(ctx, query, client.SearchOptions{Mode: client.SearchSemantic, Limit: cutoff})
		if err != nil {
			return err
		}
		var hits []string
		for _, hit := range result.Hits {
			hits = append(hits, hit.Entry.ID)
		}
		sum += recall.score(hits, exact)
	}
	r.add(row{what: what + ": share of the exact top ten", ours: fraction(sum / checkedQueries), target: bound})
	return nil
}

func exactBest(ctx context.Context, conn *pgx.Conn, model *embed.Model, diary, query string) ([]string, error) {
	vector, err := model.Query(ctx, query)
	if err != nil {
		return nil, err
	}
	// No index is spelt like this order.
	rows, _ := conn.Query(ctx, `SELECT entry_id::text FROM chunks WHERE compartment = $1 ORDER BY embedding <#> $2::halfvec LIMIT $3`,
		diary, pgvector.NewHalfVector(vector), cutoff) // CollectRows reports the error.
	return pgx.CollectRows(rows, pgx.RowTo[string])
}
