package simulate

import (
	"encoding/csv"
	"strconv"
	"strings"
	"testing"
)

func run(t *testing.T, ratings []Rating, seeds ...string) map[string]Standing {
	t.Helper()
	standings, err := Run(ratings, seeds)
	if err != nil {
		t.Fatal(err)
	}
	byID := map[string]Standing{}
	for _, s := range standings {
		byID[s.ID] = s
	}
	return byID
}

func TestRatingsBecomeEndorsementsAndDenouncements(t *testing.T) {
	got := run(t, []Rating{
		{"seed", "once", 10},
		{"seed", "twice", 10},
		{"seed", "twice", 5},
		{"seed", "zero", 0},
		{"seed", "denounced", 10},
		{"seed", "denounced", -1},
		{"vain", "vain", 10},
	}, " seed")
	for id, score := range map[string]float64{"seed": 80, "once": 85, "twice": 64, "zero": 1, "denounced": 85, "vain": 0} {
		if s, ok := got[id]; !ok || s.Score != score {
			t.Errorf("%s: got %+v, want the score %v", id, s, score)
		}
	}
	full := got["once"].Weight
	if got["twice"].Weight != full || got["denounced"].Weight >= full || got["zero"].Weight != 0 || got["vain"].Weight != 0 {
		t.Errorf("got the weights %+v", got)
	}
}

func TestATenthIsTakenInDecimal(t *testing.T) {
	network, _ := networkOf([]Rating{{"a", "b", 3.3}})
	if got := network.Endorsements[0].Confidence; got != 0.33 {
		t.Errorf("got %v", got)
	}
}

func TestSeedsMustBeInTheRatings(t *testing.T) {
	for want, seeds := range map[string][]string{"there are no seeds": nil, `the seed "7" is in none`: {"a", "7"}} {
		if _, err := Run([]Rating{{"a", "007", 1}}, seeds); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCSVKeepsIDsAsTextAndNumbersWhole(t *testing.T) {
	const weight = 1e-9 / 3
	for id, want := range map[string]string{
		"007": "007", "-12": "-12", "+1.5": "+1.5", `a,"b"`: `a,"b"`, "a;=1": "a;=1",
		"=1+1": "'=1+1", "-1+1": "'-1+1", "+a": "'+a", "@sum(a1,a2)": "'@sum(a1,a2)",
	} {
		rows, err := csv.NewReader(strings.NewReader(CSV([]Standing{{id, 62.47, 5, weight, true}}))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		row := rows[1]
		if got, _ := strconv.ParseFloat(row[3], 64); row[0] != want || row[1] != "62.47" || got != weight || row[4] != "true" {
			t.Errorf("%s: got %q", id, row)
		}
	}
}
