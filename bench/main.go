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

	{"context", (*run).contexts},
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
	table
}

func main() {
	log.SetFlags(0)
	var r run
	flag.StringVar(&r.binary, "exuvia", "bin/exuvia", "the `binary` to measure")
	flag.StringVar(&r.data, "data", os.Getenv("EXUVIA_TEST_DATA"), "the `folder` that holds locomo/ and scifact/")
	flag.StringVar(&r.folder, "keep", "", "keep the servers' data in this `folder`, so that a later run need not load it again")
	flag.StringVar(&r.peers, "peers", "", "measure the peers too, and install them in this `folder`")
	only := flag.String("only", "", "measure only these `parts`, with commas between: "+strings.Join(names(parts), ", "))
	flag.Parse()

	chosen, err := choose(*only)
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		err = r.measure(ctx, chosen)
		stop()
	}
	if err = errors.Join(err, r.print(os.Stdout)); err != nil {
		log.Fatal(err)
	}
}

// measure goes on after a part has failed, since the others take long to repeat.
func (r *run) measure(ctx context.Context, chosen []part) (err error) {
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
		if failure := p.measure(r, ctx); failure != nil {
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
	if only == "" {
		return parts, nil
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
