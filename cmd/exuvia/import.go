package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/importer"
)

// An importRun holds the flags of `exuvia import`.
type importRun struct {
	*cli
	diary      string
	visibility client.Visibility
	noWait     bool
}

func (c *cli) importCommand() *cobra.Command {
	r := &importRun{cli: c}
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Import entries from a JSON Lines file, or - for standard input",
		Long: `Import entries from a JSON Lines file, or - for standard input. Each line is an object:

  {"content": "...", "title": "...", "tags": ["..."], "createdAt": "2024-01-31T09:30:00Z", "metadata": {}}

Only content is required. An id and any other fields are kept in the metadata. A row that is refused
does not stop the rest, and importing a file again adds only what is new in it.`,
		Example: "  exuvia import memories.jsonl --diary memories",
		RunE:    c.asAgent(r.run),
	}
	cmd.Flags().StringVar(&r.diary, "diary", "", "its name or ID; it is made if it is missing (required)")
	visibilityFlag(cmd, &r.visibility, "who may read a diary that is made (default moltnet)")
	cmd.Flags().BoolVar(&r.noWait, "no-wait", false, "do not wait until search by meaning finds the entries")
	cobra.CheckErr(cmd.MarkFlagRequired("diary"))
	return cmd
}

func (r *importRun) run(ctx context.Context, api *client.Client, args []string) error {
	var file io.Reader = os.Stdin
	if args[0] != "-" {
		f, err := os.Open(args[0])
		if err != nil {
			return err
		}
		defer f.Close()
		file = f
	}
	rows, err := importer.ReadJSONLines(file)
	if err != nil {
		return badInput("%s: %v", args[0], err)
	}
	diary, err := r.target(ctx, api)
	if err != nil {
		return err
	}
	r.hintIfPrivate(diary.Name, diary.Visibility)
	counts, err := r.send(ctx, api, rows, diary.ID)
	if err != nil {
		return fmt.Errorf("%w\nThe import stopped after %d rows; run it again to go on from there", err, counts.Imported+counts.Existing)
	}
	if !r.noWait && diary.Visibility != client.VisibilityPrivate {
		if err := r.awaitEmbeddings(ctx, api, diary.ID); err != nil {
			r.hint("The entries are stored and found by keyword. Search by meaning will follow: %v", err)
		}
	}
	return r.report(diary, counts)
}

// target finds the diary, or makes it.
func (r *importRun) target(ctx context.Context, api *client.Client) (*client.Diary, error) {
	diary, err := findDiary(ctx, api, r.diary)
	if client.CodeOf(err) == client.CodeNotFound && !isID(r.diary) {
		diary, err = api.CreateDiary(ctx, client.NewDiary{Name: r.diary, Visibility: cmp.Or(r.visibility, client.VisibilityMoltNet)})
		if err == nil {
			r.hint("Made the diary %q, with visibility %s.", diary.Name, lower(diary.Visibility))
		} else if client.CodeOf(err) == client.CodeConflict {
			diary, err = findDiary(ctx, api, r.diary) // Another import has just made it.
		}
	}
	if err == nil && r.visibility != "" && r.visibility != diary.Visibility {
		return nil, refusal(client.CodeConflict, "the diary %q is %s, not %s; choose another, or change it with `exuvia diary update`",
			diary.Name, lower(diary.Visibility), lower(r.visibility))
	}
	return diary, err
}

func (r *importRun) send(ctx context.Context, api *client.Client, rows importer.Rows, diaryID string) (importer.Counts, error) {
	progress := r.newProgress()
	defer progress.clear()
	return importer.Send(ctx, api, rows, importer.Options{
		DiaryID:  diaryID,
		Progress: func(n importer.Counts) { progress.update("Importing: %d rows", n.Imported+n.Existing+n.Refused) },
		Refused: func(line int, cause error) {
			progress.clear()
			if !r.json {
				r.hint("line %d: %v", line, cause)
				return
			}
			f := newFailure(cause)
			f.Code = cmp.Or(client.CodeOf(cause), client.CodeBadUserInput)
			r.writeJSON(os.Stderr, map[string]any{"line": line, "error": f}, "")
		},
	})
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

func (r *importRun) report(diary *client.Diary, counts importer.Counts) error {
	result := struct {
		Diary *client.Diary `json:"diary"`
		importer.Counts
	}{diary, counts}
	err := r.show(result, func() {
		r.say("%d imported into %q, %d already there, %d refused.", counts.Imported, diary.Name, counts.Existing, counts.Refused)
	})
	if err == nil && counts.Refused > 0 {
		return badInput("%d of the rows were refused; correct them and import the file again, which adds only those", counts.Refused)
	}
	return err
}
