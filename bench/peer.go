package main

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const uvRequirement = "uv==0.13.15"

//go:embed peers/mem0/requirements.txt peers/hindsight/requirements.txt
var requirements embed.FS

// peerEnvironment keeps the libraries that both peers use from reporting to their makers.
var peerEnvironment = []string{"HF_HUB_DISABLE_TELEMETRY=1", "ORT_DISABLE_TELEMETRY=1", "DO_NOT_TRACK=1", "HF_HUB_DISABLE_PROGRESS_BARS=1"}

// A peer is another product's memory, running. It keeps each corpus apart from the others.
type peer interface {
	// add returns once the documents can be found.
	add(ctx context.Context, to corpus, documents []document) error
	search(ctx context.Context, in corpus, query string, rerank bool) ([]string, error)
	stop() error
}

// A product is a peer before it has started.
type product struct {
	name string
	// start runs it from a Python environment, with its data in the folder store.
	start   func(ctx context.Context, environment, store string) (peer, error)
	reranks bool
}

var (
	mem0Product      = product{name: "mem0", start: startMem0}
	hindsightProduct = product{name: "Hindsight", start: startHindsight, reranks: true}
)

func (p product) folder(under string) string { return filepath.Join(under, strings.ToLower(p.name)) }

// title names the product as it runs without reranking.
func (p product) title() string {
	if p.reranks {
		return p.name + " without its reranker"
	}
	return p.name
}

// usePeer installs the product if need be, and calls use while it runs on the folder store.
func (r *run) usePeer(ctx context.Context, p product, store string, use func(peer) error) error {
	environment, err := r.install(ctx, p)
	if err != nil {
		return fmt.Errorf("install %s: %w", p.name, err)
	}
	if store, err = filepath.Abs(store); err != nil {
		return err
	}
	// Under root, PostgreSQL runs as another user, who must reach its own folder.
	if err := os.MkdirAll(store, 0o711); err != nil { //nolint:gosec // Each data folder guards itself.
		return err
	}
	running, err := p.start(ctx, environment, store)
	if err != nil {
		return fmt.Errorf("start %s: %w", p.name, err)
	}
	if err := errors.Join(use(running), running.stop()); err != nil {
		return fmt.Errorf("%s: %w", p.name, err)
	}
	return nil
}

// install gives each product an environment of its own, since they need different versions
// of protobuf. uv links the gigabytes of PyTorch into both, where pip would copy them.
func (r *run) install(ctx context.Context, p product) (environment string, err error) {
	root, err := filepath.Abs(r.peers)
	if err != nil {
		return "", err
	}
	pins, err := requirements.ReadFile(p.folder("peers") + "/requirements.txt")
	if err != nil {
		return "", err
	}
	environment = p.folder(root)
	uv, python := filepath.Join(root, "uv", "bin", "uv"), filepath.Join(environment, "bin", "python")
	var steps [][]string
	if _, err := os.Stat(uv); err != nil {
		steps = append(steps, []string{"python3", "-m", "venv", filepath.Join(root, "uv")}, []string{filepath.Join(root, "uv", "bin", "pip"), "install", "--quiet", uvRequirement})
	}
	if _, err := os.Stat(python); err != nil {
		log.Printf("Installing %s in %s", p.name, environment)
		steps = append(steps, []string{"python3", "-m", "venv", environment})
	}
	steps = append(steps, []string{uv, "pip", "install", "--quiet", "--cache-dir", filepath.Join(root, "cache"), "--python", python, "--requirements", "-"})
	for _, step := range steps {
		cmd := exec.CommandContext(ctx, step[0], step[1:]...) //nolint:gosec // The developer names the folder.
		cmd.Stdin, cmd.Stderr = bytes.NewReader(pins), os.Stderr
		if err := cmd.Run(); err != nil {
			return "", fmt.Errorf("%s: %w", strings.Join(step, " "), err)
		}
	}
	return environment, nil
}

// fill adds what the store lacks of the corpora. It records its progress, so that a run
// that was interrupted goes on where it stopped.
func fill(ctx context.Context, p peer, store string, corpora []corpus) error {
	const batchSize = 50
	record, added := filepath.Join(store, "added.json"), map[string]int{}
	if err := readJSON(record, &added); err != nil {
		return err
	}
	for _, c := range corpora {
		missing := c.documents[added[c.name]:]
		if len(missing) > 0 {
			log.Printf("Adding %d entries of %s to %s", len(missing), c.name, filepath.Base(store))
		}
		for batch := range slices.Chunk(missing, batchSize) {
			if err := p.add(ctx, c, batch); err != nil {
				return err
			}
			added[c.name] += len(batch)
			if err := writeJSON(record, added); err != nil {
				return err
			}
		}
	}
	return nil
}

// firstDistinct cuts hits to the first ten, where a document counts once however often it was found.
func firstDistinct(hits []string) (first []string) {
	for _, hit := range hits {
		if len(first) < cutoff && !slices.Contains(first, hit) {
			first = append(first, hit)
		}
	}
	return first
}
