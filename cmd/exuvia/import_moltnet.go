package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/moltnet"
	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/telemetry"
)

// targetFlags are those of `serve` that say where an installation keeps its data.
var targetFlags = []string{"cache", "postgres-url", "redis-url", "keto-read-url", "keto-write-url", "kratos-admin-url", "ory-bin", "registry-key"}

// A moltnetRun holds the flags of `exuvia admin import-moltnet`.
type moltnetRun struct {
	*operator
	target              serveSettings
	from                string
	ketoRead, ketoWrite string
	dryRun              bool
}

func (o *operator) importMoltNetCommand() *cobra.Command {
	r := &moltnetRun{operator: o, target: serveSettings{Config: app.Defaults()}}
	cmd := &cobra.Command{
		Use:   "import-moltnet",
		Short: "Move an entry-centric MoltNet database into diaries",
		Long: `Move the agents, vouches, entries and shares of an entry-centric MoltNet database into diaries.
Nobody can read an entry afterwards who could not read it before.

It writes to the server's database itself, so give it the server's --data, or its --postgres-url,
--redis-url and Ory flags. The server may be running. An import that was cut short is finished by
running it again. Agents then sign in with "exuvia recover --key-file FILE".`,
		Example: `  exuvia admin import-moltnet --from postgres://reader@db.example.org/moltnet --dry-run
  exuvia admin import-moltnet --from postgres://reader@db.example.org/moltnet`,
		RunE: func(cmd *cobra.Command, _ []string) error { return r.run(cmd.Context()) },
	}
	f := cmd.Flags()
	f.StringVar(&r.from, "from", "", "the `URL` of MoltNet's PostgreSQL database, which is only read (required)")
	f.StringVar(&r.ketoRead, "from-keto-read-url", "", "the `URL` of the read API of MoltNet's Keto, which then must confirm each share")
	f.StringVar(&r.ketoWrite, "from-keto-write-url", "", "the `URL` of its write API; its tuples are removed once the import has passed its checks")
	f.BoolVar(&r.dryRun, "dry-run", false, "report what would be imported, and write nothing")
	r.target.bindSome(f, targetFlags...)
	cobra.CheckErr(cmd.MarkFlagRequired("from"))
	cmd.MarkFlagsRequiredTogether("from-keto-read-url", "from-keto-write-url")
	return cmd
}

func (r *moltnetRun) run(ctx context.Context) (err error) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	progress := r.newProgress()
	options := moltnet.Options{URL: r.from, Progress: func(step string, done, total int) { progress.update("%s: %d of %d", step, done, total) }}
	if r.ketoRead != "" {
		if options.Keto, err = keto.New(r.ketoRead, r.ketoWrite); err != nil {
			return badInput("%v", err)
		}
	}
	report, err := r.move(ctx, options)
	progress.clear()
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if err != nil && report != nil && !r.dryRun {
		err = fmt.Errorf("%w\nThe import stopped; run it again to go on from there", err)
	}
	if err != nil {
		return err
	}
	if err := r.show(report, func() { r.showReport(report) }); err != nil || r.dryRun {
		return err
	}
	if !report.Passed() {
		return errors.New("a check failed, as it does once an owner has edited or shared an imported entry; keep MoltNet's data until you know why")
	}
	r.hint("Each agent signs in with `exuvia recover --key-file FILE`. Search by meaning follows as the server embeds the entries.")
	return nil
}

func (r *moltnetRun) move(ctx context.Context, options moltnet.Options) (*moltnet.Report, error) {
	source, err := moltnet.Open(ctx, options)
	if err != nil {
		return nil, err
	}
	defer source.Close(ctx)
	if r.dryRun {
		return source.DryRun(ctx)
	}
	config := r.target.Config
	config.DataDir, config.AdminKey, config.Cache.Progress = r.data, r.key, os.Stderr
	if config.Logger, err = telemetry.NewLogger(os.Stderr, "text", "warn"); err != nil {
		return nil, err
	}
	if config.PostgresURL == "" {
		if r.url != "" && !isLoopback(r.url) {
			return nil, badInput("this command writes to the database, not to --url; run it on the server's machine without --url, or give --postgres-url")
		}
		r.hint("Importing into the private database in %s.", config.DataDir)
	}
	return app.ImportMoltNet(ctx, config, source)
}

func (r *moltnetRun) showReport(report *moltnet.Report) {
	for _, note := range report.Notes {
		r.say("%s %s: %s", note.Kind, note.ID, note.Message)
	}
	written := strconv.Itoa(report.Written)
	if report.DryRun {
		written = "none, in a dry run"
	}
	r.fields("Agents", strconv.Itoa(report.Agents), "Vouches", strconv.Itoa(report.Vouches), "Entries", strconv.Itoa(report.Entries),
		"  by old visibility", tally(report.ByVisibility), "  by new diary", tally(report.ByDiary), "  written now", written,
		"Diaries", fmt.Sprintf("%d default, %d shared", report.Diaries, report.SharedDiaries),
		"Shares", fmt.Sprintf("%d of entries become %d of diaries", report.EntryShares, report.DiaryShares),
		"Keto tuples", fmt.Sprintf("%d where Keto runs, %d stale, %d removed", report.Tuples.Implied, report.Tuples.Stale, report.Tuples.Removed))
	for _, check := range report.Checks {
		if check.Passed {
			r.say("ok      %s", check.Name)
		} else {
			r.say("FAILED  %s: %s", check.Name, strings.Join(check.Failures, " "))
		}
	}
}

func tally(counts map[string]int) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[name], name))
	}
	return strings.Join(parts, ", ")
}
