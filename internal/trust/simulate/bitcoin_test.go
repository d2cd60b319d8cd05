package simulate

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
)

// A market is the Bitcoin OTC network (Kumar et al., ICDM 2016 and WSDM 2018).
type market struct {
	ratings          []Rating
	fair, fraudulent []string
	candidates       []string // The unlabelled users that received 20 ratings or more.
}

func loadMarket(t *testing.T) market {
	t.Helper()
	dir := os.Getenv("EXUVIA_TEST_DATA")
	if dir == "" {
		t.Skip("set EXUVIA_TEST_DATA to the folder that holds bitcoin-otc")
	}
	read := func(name string) []byte {
		data, err := fs.ReadFile(os.DirFS(dir), "bitcoin-otc/"+name)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	ratings, err := ReadRatings(bytes.NewReader(read("ratings.csv")))
	if err != nil {
		t.Fatal(err)
	}
	m, received := market{ratings: ratings}, map[string]int{}
	for _, r := range ratings {
		received[r.Target]++
	}
	for _, line := range strings.Fields(string(read("labels.csv"))) {
		id, label, _ := strings.Cut(line, ",")
		if delete(received, id); label == "+1" {
			m.fair = append(m.fair, id)
		} else {
			m.fraudulent = append(m.fraudulent, id)
		}
	}
	m.candidates = slices.DeleteFunc(slices.Sorted(maps.Keys(received)), func(id string) bool { return received[id] < 20 })
	return m
}

func (m market) drawSeeds(draw uint64) []string {
	var seeds []string
	for _, i := range rand.New(rand.NewPCG(draw, 0)).Perm(len(m.candidates))[:10] { //nolint:gosec // Tests must repeat.
		seeds = append(seeds, m.candidates[i])
	}
	return seeds
}

// auc is the chance that a fair user outranks a fraudulent one, with a tie as half.
func (m market) auc(rank func(id string) float64) float64 {
	var wins float64
	for _, fair := range m.fair {
		for _, fraudulent := range m.fraudulent {
			if a, b := rank(fair), rank(fraudulent); a > b {
				wins++
			} else if a == b {
				wins += 0.5
			}
		}
	}
	return wins / float64(len(m.fair)*len(m.fraudulent))
}

func TestRootedScoreSeparatesFairFromFraudulentUsers(t *testing.T) {
	const draws = 31
	m := loadMarket(t)
	var rooted, reference []float64
	for draw := range uint64(draws) {
		got := run(t, m.ratings, m.drawSeeds(draw)...)
		rooted = append(rooted, m.auc(func(id string) float64 { return got[id].RootedScore }))
		reference = append(reference, m.auc(func(id string) float64 { return got[id].Score }))
	}
	for name, aucs := range map[string][]float64{"rooted score": rooted, "reference score": reference} {
		slices.Sort(aucs)
		t.Logf("AUC of the %s: median %.4f, from %.4f to %.4f", name, aucs[draws/2], aucs[0], aucs[draws-1])
	}
	if median := rooted[draws/2]; median < 0.99 {
		t.Errorf("the median AUC is %.4f, want 0.99 or more", median)
	}
}

func TestFewUsersAreFlaggedButAPlantedCliqueIs(t *testing.T) {
	m := loadMarket(t)
	seeds := m.drawSeeds(0)
	users, flagged := run(t, m.ratings, seeds...), 0
	for _, s := range users {
		if s.SybilFlag {
			flagged++
		}
	}
	t.Logf("%d of %d users are flagged", flagged, len(users))
	if 100*flagged >= len(users) {
		t.Error("want under 1%")
	}

	fake := func(i int) string { return fmt.Sprint("fake-", i) }
	planted := append(m.ratings, Rating{m.fair[0], fake(0), 10})
	for i := range 20 {
		for k := range i {
			planted = append(planted, Rating{fake(i), fake(k), 10}, Rating{fake(k), fake(i), 10})
		}
	}
	got := run(t, planted, seeds...)
	for i := range 20 {
		if s := got[fake(i)]; !s.SybilFlag || s.RootedScore > got[m.fair[0]].RootedScore {
			t.Errorf("got %+v, behind %+v", s, got[m.fair[0]])
		}
	}
}
