// Command bench measures the built binary through its API, and prints one table
// of ratios. Both sides of each ratio come from the same run.
//
// Each part starts a server of its own. docs/benchmarks.md has the method and
// the current figures.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"
)

// A part is one measurement, which adds its rows to the run's table.
type part struct {
	name    string
	measure func(*run, context.Context) error
}

var parts = []part{
	{"quality", (*run).quality},
	{"peer-quality", (*run).peerQuality},
	{"peer-reranker", (*run).peerReranker},
	{"modes", (*run).modes},
	{"peer-latency", (*run).peerLatency},
	{"import", (*run).imports},

	{"latency", (*run).latency},
	{"scale-diary", (*run).scaleDiary},
	{"scale-agents", (*run).scaleAgents},
	{"busy", (*run).busy},
	{"context", (*run).contexts},
	{"page", (*run).pages},
	{"writes", (*run).writes},
	{"subscriptions", (*run).subscriptions},
	{"memory", (*run).memory},
}

// A run is what all parts share.
type run struct {
	binary string
	// data holds the retrieval sets. Parts that need them are skipped where it is empty.
	data string
	// folder holds the servers' data, each in a folder of its own.
	folder string
	// peers is where the peers are installed. They are left out where it is empty.
	peers string
	// whole turns off the sampling that shortens the slowest measurements of quality.
	whole bool
	table
}

func main() {
	log.SetFlags(0)
	var r run
	flag.StringVar(&r.binary, "exuvia", "bin/exuvia", "the `binary` to measure")
	flag.StringVar(&r.data, "data", os.Getenv("EXUVIA_TEST_DATA"), "the `folder` that holds locomo/ and scifact/")
	flag.StringVar(&r.folder, "keep", "", "keep the servers' data in this `folder`, so that a later run need not load it again")
	flag.StringVar(&r.peers, "peers", "", "measure the peers too, and install them in this `folder`")
	flag.BoolVar(&r.whole, "whole", false, "measure quality on every entry and question, where a sample is the default; this takes hours with -peers")
	var results report
	flag.StringVar(&results.file, "save", "", "keep the rows in this JSON `file`, where each part that runs replaces its own")
	picture := flag.String("plot", "", "draw the results against their targets in this SVG `file`")
	only := flag.String("only", "", "measure only these `parts`, with commas between, or none: "+strings.Join(names(parts), ", "))
	flag.Parse()

	chosen, err := choose(*only)
	if err = errors.Join(err, results.read()); err != nil {
		log.Fatal(err)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err = r.measure(ctx, chosen, &results)
	stop()
	if *picture != "" {
		err = errors.Join(err, plot(*picture, results.lines()))
	}
	if err = errors.Join(err, printTable(os.Stdout, results.lines())); err != nil {
		log.Fatal(err)
	}
}

// measure goes on after a part has failed, since the others take long to repeat.
func (r *run) measure(ctx context.Context, chosen []part, results *report) (err error) {
	if r.folder == "" {
		if r.folder, err = os.MkdirTemp("", "exuvia-bench-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(r.folder)) }()
		// Under root, PostgreSQL runs as another user, who must reach its own folder.
		if err := os.Chmod(r.folder, 0o711); err != nil { //nolint:gosec // Each data folder guards itself.
			return err
		}
	}
	for _, p := range chosen {
		began := time.Now()
		r.table = table{}
		failure := p.measure(r, ctx)
		if failure == nil {
			failure = results.replace(p.name, r.lines)
		}
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", p.name, failure))
		}
		if ctx.Err() != nil {
			break
		}
		log.Printf("%s took %s", p.name, time.Since(began).Round(time.Second))
	}
	return err
}

func choose(only string) (chosen []part, err error) {
	switch only {
	case "":
		return parts, nil
	case "none":
		return nil, nil
	}
	for name := range strings.SplitSeq(only, ",") {
		i := slices.Index(names(parts), name)
		if i < 0 {
			return nil, fmt.Errorf("-only: there is no part %q; the parts are %s", name, strings.Join(names(parts), ", "))
		}
		chosen = append(chosen, parts[i])
	}
	return chosen, nil
}

func names(parts []part) (all []string) {
	for _, p := range parts {
		all = append(all, p.name)
	}
	return all
}
