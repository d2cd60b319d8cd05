// Command bench measures search through the API of the built binary.
//
// It starts a server of its own, imports each retrieval set into a diary, waits
// for the embeddings, and asks the set's questions. It also times searches inside
// a privacy context. docs/benchmarks.md has the method and the current figures.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/exuvia-dev/exuvia/client"
)

// A suite is a folder of retrieval sets, and what search must reach on it.
type suite struct {
	name    string
	metric  metric
	targets map[string]float64
}

var suites = []suite{
	{"locomo", recall, map[string]float64{"hybrid": 0.82}},
	{"scifact", ndcg, map[string]float64{"hybrid": 0.74, "semantic": 0.68}},
}

var modes = []client.SearchMode{client.SearchHybrid, client.SearchKeyword, client.SearchSemantic}

// ways are the searches whose quality can be measured, by their names for -ways.
var ways = map[string]client.SearchOptions{
	"hybrid":   {},
	"keyword":  {Mode: client.SearchKeyword},
	"semantic": {Mode: client.SearchSemantic},
	"reranked": {Rerank: true},
}

func main() {
	log.SetFlags(0)
	binary := flag.String("exuvia", "bin/exuvia", "the `binary` to measure")
	data := flag.String("data", os.Getenv("EXUVIA_TEST_DATA"), "the `folder` that holds locomo/ and scifact/")
	only := flag.String("only", "", "measure only this `part`: context, locomo or scifact")
	keep := flag.String("keep", "", "keep the server's data in this `folder`, so that a later run need not embed the sets again")
	named := flag.String("ways", "hybrid,keyword,semantic", "the `searches` to ask each set with; reranked is one more, and slow")
	flag.Parse()
	asked := strings.Split(*named, ",")
	for _, name := range asked {
		if _, ok := ways[name]; !ok {
			log.Fatal("-ways takes hybrid, keyword, semantic and reranked, with commas between")
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *binary, *data, *only, *keep, asked)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, binary, data, only, folder string, asked []string) (err error) {
	chosen := slices.DeleteFunc(suites, func(s suite) bool { return only != "" && s.name != only })
	inContext := only == "" || only == "context"
	if len(chosen) == 0 && !inContext {
		return errors.New("-only takes context, locomo or scifact")
	}
	if len(chosen) > 0 && data == "" {
		log.Print("Skipped search quality: set EXUVIA_TEST_DATA to a folder of retrieval sets, as docs/benchmarks.md describes.")
		chosen = nil
	}
	if folder == "" {
		if folder, err = os.MkdirTemp("", "exuvia-bench-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	}
	server, err := startServer(ctx, binary, folder)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.stop()) }()

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	if len(chosen) > 0 {
		err = errors.Join(server.measureQuality(ctx, table, data, chosen, asked), table.Flush())
	}
	if inContext {
		err = errors.Join(err, server.compareContexts(ctx, table), table.Flush())
	}
	return err
}

func (s *server) measureQuality(ctx context.Context, table io.Writer, data string, suites []suite, asked []string) error {
	fmt.Fprintln(table, "SET\tMODE\tMETRIC\tRESULT\tTARGET\tMEDIAN TIME")
	var misses []error
	for _, each := range suites {
		sets, err := s.load(ctx, filepath.Join(data, each.name))
		if err != nil {
			return err
		}
		for _, mode := range asked {
			result, took, err := ask(ctx, sets, ways[mode], each.metric)
			if err != nil {
				return err
			}
			target := "-"
			if least, ok := each.targets[mode]; ok {
				if target = fmt.Sprintf("%.2f", least); result < least {
					misses = append(misses, fmt.Errorf("missed: %s by %s is %.3f, under %s", each.name, mode, result, target))
				}
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%.3f\t%s\t%s\n", each.name, mode, each.metric.name, result, target, rounded(took))
		}
	}
	return errors.Join(misses...)
}
