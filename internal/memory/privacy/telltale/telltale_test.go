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

func TestAPartOfANameWarns(t *testing.T) {
	for text, findings := range map[string]int{"Anna needs glasses.": 1, "Smith thinks so.": 1, "A smith thinks so.": 0, "The end.": 0} {
		review := Compare(text, "", []string{"Anna Kowalski", "dr_smith", "the_vet"}, func(string) bool { return false })
		if !review.Safe || len(review.Findings) != findings {
			t.Errorf("%q: safe is %t, with %d findings", text, review.Safe, len(review.Findings))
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

func FuzzCompare(f *testing.F) {
	f.Add("Bella's murmur, on 3 May", "Dr. Smith saw BELLA in Lyon.")
	f.Add("\xff e\u0301", "备份")
	f.Fuzz(func(t *testing.T, draft, source string) {
		draft += " Bella"
		review := Compare(draft, source, []string{"bella", source}, func(string) bool { return true })
		if review.Safe || len(review.Findings) > mostFindings {
			t.Errorf("%q is safe: %t, with %d findings", draft, review.Safe, len(review.Findings))
		}
	})
}
