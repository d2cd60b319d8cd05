package main

import (
	"fmt"
	"reflect"
	"slices"
	"testing"
)

func numbered(name string, documents, questions int) corpus {
	c := corpus{name: name}
	for i := range documents {
		c.documents = append(c.documents, document{ID: fmt.Sprint(i)})
	}
	for i := range questions {
		c.questions = append(c.questions, question{Query: fmt.Sprint(name, i), Relevant: []string{fmt.Sprint(i * 3)}})
	}
	return c
}

func TestASubsetHoldsEveryRelevantDocument(t *testing.T) {
	whole := numbered("a", 100, 10)
	for size, want := range map[int]int{5: 10, 30: 30, 200: 100} {
		part := whole.subset(size)
		if len(part.documents) != want || !reflect.DeepEqual(part, whole.subset(size)) {
			t.Errorf("a subset of %d has %d documents, want the same %d each time", size, len(part.documents), want)
		}
		if (part.name == whole.name) != (want == 100) {
			t.Errorf("%d of 100 documents are named %q", want, part.name)
		}
		for _, q := range part.questions {
			if !slices.Contains(part.documents, document{ID: q.Relevant[0]}) {
				t.Errorf("a subset of %d lacks document %s", size, q.Relevant[0])
			}
		}
	}
}

func TestASampleDrawsOnEveryCorpus(t *testing.T) {
	corpora := []corpus{numbered("a", 1, 50), numbered("b", 1, 50)}
	drawn := sample(corpora, 20)
	if countQuestions(drawn) != 20 || len(drawn[0].questions) == 0 || len(drawn[1].questions) == 0 {
		t.Errorf("a sample of 20 has %d and %d questions", len(drawn[0].questions), len(drawn[1].questions))
	}
	if !reflect.DeepEqual(drawn, sample(corpora, 20)) || !reflect.DeepEqual(corpora, sample(corpora, 500)) {
		t.Error("a sample must repeat, and one larger than the corpora must be all of them")
	}
}
