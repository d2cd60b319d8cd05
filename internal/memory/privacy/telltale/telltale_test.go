package telltale

import (
	"slices"
	"testing"
)

func TestNamesBlockAsWholeWordsWhateverTheirCaseAndAccents(t *testing.T) {
	names := []string{"bella", "dr_smith", "Zoë", "Mary Ann", "student_123", "小明", "…"}
	for text, blocked := range map[string]bool{
		"My patient Bella is ill.":          true,
		"BELLA's breed is prone to it.":     true,
		"Bella’s breed is prone to it.":     true,
		"Béllà (a terrier) is ill.":         true,
		"Ｂｅｌｌａ is ill.":                     true,
		"Bel\u200bla is ill.":               true,
		"See bella.txt":                     true,
		"Ask Dr. Smith.":                    true,
		"zoe knows.":                        true,
		"Mary-Ann knows.":                   true,
		"Student 123 struggled.":            true,
		"今天小明很累":                            true,
		"Isabella likes belladonna.":        false,
		"A smith, a zoetrope and an annex.": false,
		"Mary met Ann… and student 1234.":   false,
		"It ends with Mary":                 false,
	} {
		if review := Compare(text, "", names, func(string) bool { return false }); review.Safe == blocked {
			t.Errorf("%q: safe is %t", text, review.Safe)
		}
	}
}

func TestDetailsWarnWithoutBlocking(t *testing.T) {
	const source = "The only retriever at Zilker park has dysplasia, since Tuesday."
	for text, want := range map[string][]string{
		"Large dogs may need gentle exercise.":          nil,
		"One had dysplasia for 3 weeks from last May.":  {"SPECIFICITY dysplasia", "SPECIFICITY 3", "SPECIFICITY May"},
		"Zilker is busy with walkers on every tuesday.": {"SPECIFICITY Zilker", "SPECIFICITY tuesday"},
		"The only retriever at the park.":               {"REVERSIBILITY"},
	} {
		review := Compare(text, source, nil, func(word string) bool { return word == "dysplasia" })
		var got []string
		for _, f := range review.Findings {
			if got = append(got, string(f.Check)); f.Text != nil {
				got[len(got)-1] += " " + *f.Text
			}
		}
		if !review.Safe || !slices.Equal(got, want) {
			t.Errorf("%q: safe is %t with %q, want %q", text, review.Safe, got, want)
		}
	}
}
