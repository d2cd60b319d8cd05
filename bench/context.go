package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const (
	// mostContextCost bounds a search inside a context, as a multiple of the same search outside it.
	mostContextCost = 1.3
	classEntries    = 1000
	classQueries    = 200
	classroom       = "ctx:class"
)

var (
	listeners  = []string{"human:head", "human:nurse", "human:coach", "human:counsellor"}
	pupils     = []string{"human:ada", "human:ben", "human:cleo", "human:dev", "human:eli"}
	vocabulary = strings.Fields(`reading fractions spelling homework lunch recess painting music swimming library science
		garden map poem essay test project friend question answer story number shape clock river planet volcano castle
		worried proud tired curious late early quiet loud careful quick finished forgot asked helped drew built measured`)
)

func parentOf(pupil string) string { return pupil + "_parent" }

// A class is a tutor's diary about its pupils, all of which may be heard in the classroom.
type class struct {
	name string
	// perEntry gives each entry a consent, and so a compartment, of its own. Otherwise each
	// pupil's parent consents once for each listener.
	perEntry bool
}

var classes = []class{{"a consent for each subject", false}, {"a consent for each entry", true}}

// contexts times the same searches inside a context and outside it.
func (r *run) contexts(ctx context.Context) error {
	return r.serve(ctx, "context", func(s *server) error {
		for _, c := range classes {
			tutor, _, err := s.register(ctx)
			if err == nil {
				err = errors.Join(c.enrol(ctx, tutor), c.write(ctx, tutor))
			}
			if err != nil {
				return err
			}
			outside, inside, err := interleave(ctx, client.SearchHybrid, [2]*client.Client{tutor, tutor.InContext(classroom)})
			if err != nil {
				return err
			}
			r.add(row{"Search in a context, " + c.name, millis(inside), "outside it", millis(outside), atMost(mostContextCost)})
		}
		return nil
	})
}

func (c class) enrol(ctx context.Context, tutor *client.Client) error {
	if _, err := tutor.SaveContext(ctx, classroom, client.CircleUpdate{Members: listeners}); err != nil {
		return err
	}
	for _, pupil := range pupils {
		if _, err := tutor.DescribeEntity(ctx, client.Acquaintance{Entity: pupil, Guardians: []string{parentOf(pupil)}}); err != nil {
			return err
		}
		if c.perEntry {
			continue
		}
		for _, listener := range listeners {
			if _, err := tutor.AttestConsent(ctx, client.NewConsent{Grantor: parentOf(pupil), Grantee: listener, Scope: pupil}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c class) write(ctx context.Context, tutor *client.Client) error {
	diary, err := tutor.CreateDiary(ctx, client.NewDiary{Name: "bench", Visibility: client.VisibilityMoltNet})
	if err != nil {
		return err
	}
	drafts := make([]client.NewEntry, classEntries)
	for i, content := range sentences(classEntries, 12) {
		pupil := pupils[i%len(pupils)]
		drafts[i] = client.NewEntry{DiaryID: diary.ID, Content: content, Privacy: client.NewPrivacy{Subjects: []string{pupil}, Grants: []string{classroom}}}
		if c.perEntry {
			drafts[i].Privacy.ConsentFrom = []string{parentOf(pupil)}
		}
	}
	for batch := range slices.Chunk(drafts, importBatch/5) {
		if _, err := tutor.CreateEntries(ctx, batch); err != nil {
			return err
		}
	}
	return awaitEmbeddings(ctx, tutor, diary.ID)
}

// sentences returns the same ones in every run.
func sentences(n, length int) []string {
	dice := rand.New(rand.NewPCG(uint64(n), 0)) //nolint:gosec // The words are to repeat.
	all := make([]string, n)
	for i := range all {
		for range length {
			all[i] += vocabulary[dice.IntN(len(vocabulary))] + " "
		}
	}
	return all
}

// interleave asks each query of both clients, which take turns to go first, and returns their
// median times. They must get the same hits.
func interleave(ctx context.Context, mode client.SearchMode, clients [2]*client.Client) (first, second time.Duration, err error) {
	var times [2][]time.Duration
	for i, query := range sentences(classQueries, 4) {
		var hits [2][]client.Hit
		for _, side := range []int{i % 2, 1 - i%2} {
			began := time.Now()
			result, err := clients[side].Search(ctx, query, client.SearchOptions{Mode: mode, Limit: cutoff})
			if err != nil {
				return 0, 0, err
			}
			times[side], hits[side] = append(times[side], time.Since(began)), result.Hits
		}
		if len(hits[0]) < cutoff || !slices.EqualFunc(hits[0], hits[1], func(a, b client.Hit) bool { return a.Entry.ID == b.Entry.ID }) {
			return 0, 0, fmt.Errorf("%q does not find the same %d entries inside the context and outside it", query, cutoff)
		}
	}
	return median(times[0]), median(times[1]), nil
}
