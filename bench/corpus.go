package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	entriesSuffix   = ".entries.jsonl"
	questionsSuffix = ".questions.jsonl"
)

// A corpus is one diary's worth of documents, and the questions to ask of it.
// Kept stores know it by its name, so other documents need another name.
type corpus struct {
	name      string
	documents []document
	questions []question
}

type question struct {
	Query    string
	Relevant []string
}

type document struct {
	ID, Content string
	CreatedAt   time.Time
}

func readCorpora(folder string) (corpora []corpus, err error) {
	files, err := filepath.Glob(filepath.Join(folder, "*"+entriesSuffix))
	if err != nil || len(files) == 0 {
		return nil, fmt.Errorf("%s holds no *%s", folder, entriesSuffix)
	}
	for _, file := range files {
		stem := strings.TrimSuffix(file, entriesSuffix)
		c := corpus{name: filepath.Base(stem)}
		if c.documents, err = readLines[document](file); err != nil {
			return nil, err
		}
		if c.questions, err = readLines[question](stem + questionsSuffix); err != nil {
			return nil, err
		}
		corpora = append(corpora, c)
	}
	return corpora, nil
}

// shuffled returns the numbers below n, in the same order in every run.
func shuffled(n int) []int {
	return rand.New(rand.NewPCG(1, 0)).Perm(n) //nolint:gosec // The order is to repeat.
}

// sample keeps n of all the corpora's questions. A larger sample holds a smaller one.
func sample(corpora []corpus, n int) []corpus {
	places := shuffled(countQuestions(corpora))
	sampled := slices.Clone(corpora)
	for i, c := range corpora {
		sampled[i].questions = nil
		for j, q := range c.questions {
			if places[j] < n {
				sampled[i].questions = append(sampled[i].questions, q)
			}
		}
		places = places[len(c.questions):]
	}
	return sampled
}

// subset keeps every relevant document, and as many others as make n.
func (c corpus) subset(n int) corpus {
	if len(c.documents) <= n {
		return c
	}
	kept := map[string]bool{}
	for _, q := range c.questions {
		for _, id := range q.Relevant {
			kept[id] = true
		}
	}
	for _, i := range shuffled(len(c.documents)) {
		if len(kept) < n {
			kept[c.documents[i].ID] = true
		}
	}
	c.name = fmt.Sprint(c.name, "-", n)
	c.documents = slices.DeleteFunc(slices.Clone(c.documents), func(d document) bool { return !kept[d.ID] })
	return c
}

func countQuestions(corpora []corpus) (n int) {
	for _, c := range corpora {
		n += len(c.questions)
	}
	return n
}

func allDocuments(corpora []corpus) (all []document) {
	for _, c := range corpora {
		all = append(all, c.documents...)
	}
	return all
}

func readLines[T any](path string) (values []T, err error) {
	file, err := os.Open(path) //nolint:gosec // Whoever runs the benchmark names the folder.
	if err != nil {
		return nil, err
	}
	defer file.Close()
	for decoder := json.NewDecoder(file); decoder.More(); {
		var value T
		if err := decoder.Decode(&value); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		values = append(values, value)
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("%s is empty", path)
	}
	return values, nil
}
