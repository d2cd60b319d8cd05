// Command bench measures search quality through the API of the built binary.
//
// It starts a server of its own, imports each retrieval set into a diary, waits
// for the embeddings, and asks the set's questions. docs/benchmarks.md has the
// method and the current figures.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// A suite is a folder of retrieval sets, and what search must reach on it.
type suite struct {
	name    string
	metric  metric
	targets map[client.SearchMode]float64
}

var suites = []suite{
	{"locomo", recall, map[client.SearchMode]float64{client.SearchHybrid: 0.77}},
	{"scifact", ndcg, map[client.SearchMode]float64{client.SearchHybrid: 0.72, client.SearchSemantic: 0.68}},
}

var modes = []client.SearchMode{client.SearchHybrid, client.SearchKeyword, client.SearchSemantic}

func main() {
	log.SetFlags(0)
	binary := flag.String("exuvia", "bin/exuvia", "the `binary` to measure")
	data := flag.String("data", os.Getenv("EXUVIA_TEST_DATA"), "the `folder` that holds locomo/ and scifact/")
	only := flag.String("only", "", "measure only the suite of this `name`")
	flag.Parse()
	if *data == "" {
		log.Print("Skipped: set EXUVIA_TEST_DATA to a folder of retrieval sets, as docs/benchmarks.md describes.")
		return
	}
	if *only != "" {
		suites = slices.DeleteFunc(suites, func(s suite) bool { return s.name != *only })
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *binary, *data)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, binary, data string) (err error) {
	if len(suites) == 0 {
		return errors.New("-only takes locomo or scifact")
	}
	server, err := startServer(ctx, binary)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.stop()) }()

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "SET\tMODE\tMETRIC\tRESULT\tTARGET\tMEDIAN TIME")
	var misses []error
	for _, s := range suites {
		sets, err := server.load(ctx, filepath.Join(data, s.name))
		if err != nil {
			return err
		}
		for _, mode := range modes {
			result, median, err := ask(ctx, sets, mode, s.metric)
			if err != nil {
				return err
			}
			target := "-"
			if least, ok := s.targets[mode]; ok {
				if target = fmt.Sprintf("%.2f", least); result < least {
					misses = append(misses, fmt.Errorf("missed: %s by %s is %.3f, under %s", s.name, mode, result, target))
				}
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%.3f\t%s\t%s\n", s.name, mode, s.metric.name, result, target, median.Round(100*time.Microsecond))
		}
	}
	return errors.Join(misses...)
}
