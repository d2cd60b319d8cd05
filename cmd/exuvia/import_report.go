package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/importer"
)

// An importResult is what `exuvia import --json` prints.
type importResult struct {
	// Diary is the one that --diary names. In a dry run it has no ID if it is yet to be made.
	Diary *client.Diary `json:"diary,omitempty"`
	importer.Counts
	Format importer.Format `json:"format"`
	// Diaries are those that an export went to.
	Diaries []*client.Diary `json:"diaries,omitempty"`
	DryRun  bool            `json:"dryRun,omitempty"`
	// Sample is how a dry run read the first rows.
	Sample []importer.Row `json:"sample,omitempty"`
}

func (r *importRun) reportRefusal(at importer.Place, cause error) {
	r.progress.clear()
	if r.firstRefusal == "" {
		r.firstRefusal = fmt.Sprintf("%s: %v", at, cause)
	}
	if !r.json {
		r.hint("%s: %v", at, cause)
		return
	}
	f := newFailure(cause)
	f.Code = cmp.Or(client.CodeOf(cause), client.CodeBadUserInput)
	r.writeJSON(os.Stderr, struct {
		Error failure `json:"error"`
		importer.Place
	}{f, at}, "")
}

func (r *importRun) report(result importResult, diaries []*client.Diary) error {
	where := fmt.Sprintf("%d diaries", len(diaries))
	if len(diaries) == 1 {
		where = fmt.Sprintf("%q", diaries[0].Name)
	}
	err := r.show(result, func() {
		if !r.dryRun {
			r.say("%d imported into %s, %d already there, %d refused.", result.Imported, where, result.Existing, result.Refused)
			return
		}
		r.showSample(result.Sample)
		r.say("Dry run: read as %s, %d would be imported into %s unless already there, %d refused.", result.Format, result.Imported, where, result.Refused)
	})
	switch {
	case err != nil || result.Refused == 0:
		return err
	case r.dryRun:
		return badInput("%d of the rows would be refused\nThe first is at %s", result.Refused, r.firstRefusal)
	}
	return badInput("%d of the rows were refused; correct them and import the file again, which adds only those\nThe first is at %s",
		result.Refused, r.firstRefusal)
}

func (r *importRun) showSample(sample []importer.Row) {
	rows := [][]string{{"CREATED", "TITLE", "TAGS", "CONTENT", "METADATA"}}
	for _, row := range sample {
		cells := []string{when(row.CreatedAt), row.Title, strings.Join(row.Tags, ","), row.Content, string(row.Metadata)}
		for i, cell := range cells {
			cells[i] = fmt.Sprintf("%.40s", strings.Join(strings.Fields(cell), " "))
		}
		rows = append(rows, cells)
	}
	if len(sample) > 0 {
		r.table(rows)
	}
}

// awaitEmbeddings returns why it stopped waiting, if the entries are not all embedded.
func (r *importRun) awaitEmbeddings(ctx context.Context, api *client.Client, diaryID string) error {
	const patience = time.Minute
	progress := r.newProgress()
	defer progress.clear()
	pending, moved := 0, time.Now()
	for pause := 50 * time.Millisecond; ; pause = min(2*pause, 500*time.Millisecond) {
		stats, err := api.DiaryStats(ctx, diaryID)
		if err != nil || stats.PendingEmbeddings == 0 {
			return err
		}
		if stats.PendingEmbeddings != pending {
			pending, moved = stats.PendingEmbeddings, time.Now()
		}
		if err := api.Ready(ctx); err != nil {
			return err
		}
		if time.Since(moved) > patience {
			return fmt.Errorf("the server has embedded none of the last %d for a minute; `exuvia diary get` shows how far it is", pending)
		}
		progress.update("Embedding: %d of %d entries", stats.Entries-pending, stats.Entries)
		time.Sleep(pause)
	}
}
