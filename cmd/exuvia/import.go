package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/importer"
	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
	"github.com/exuvia-dev/exuvia/internal/profile"
)

// sampleRows is how many rows a dry run shows.
const sampleRows = 5

// An importRun holds the flags of `exuvia import`.
type importRun struct {
	*cli
	diary          string
	visibility     client.Visibility
	noWait, dryRun bool
	hints          importer.Hints

	progress     *progress
	firstRefusal string
}

func (c *cli) importCommand() *cobra.Command {
	r := &importRun{cli: c}
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Import entries from a file, a folder of Markdown, or - for standard input",
		Long: `Import entries from JSON Lines, JSON, CSV, Markdown, a mem0 export, the MCP memory server's
file or an Exuvia export. The format is detected. A row of JSON looks like this, and the header of a
table has the same names:

  {"content": "...", "title": "...", "tags": ["..."], "createdAt": "2024-01-31T09:30:00Z", "metadata": {}}

Only content is required. An id and any other fields are kept in the metadata. A row that is refused
does not stop the rest, and importing a file again adds only what is new in it.`,
		Example: `  exuvia import memories.jsonl --diary memories
  exuvia import notes.csv --diary notes --field content=Summary --dates dmy --dry-run
  exuvia import ~/vault --diary vault
  exuvia import export.jsonl`,
		RunE: c.asAgent(r.run),
	}
	f := cmd.Flags()
	f.StringVar(&r.diary, "diary", "", "its name or ID; it is made if it is missing (required, but for an Exuvia export)")
	visibilityFlag(cmd, &r.visibility, "who may read a diary that is made (default moltnet, and private for an Exuvia export)")
	f.BoolVar(&r.noWait, "no-wait", false, "do not wait until search by meaning finds the entries")
	f.BoolVar(&r.dryRun, "dry-run", false, "show how the file is read and which rows would be refused, and write nothing")
	bindImportHints(cmd, &r.hints)
	return cmd
}

func bindImportHints(cmd *cobra.Command, hints *importer.Hints) {
	f := cmd.Flags()
	enumFlag(cmd, &hints.Format, "format", "the file's format (default: detected)", importer.JSONLines, importer.JSON, importer.CSV, importer.Markdown)
	f.StringToStringVar(&hints.Fields, "field", nil, "`PART=NAME`: the column or key that holds the content, title, tags, createdAt or metadata")
	enumFlag(cmd, &hints.Dates.Order, "dates", "how to read 01/02/2024, or a spreadsheet's 45322", importer.DayFirst, importer.MonthFirst, importer.Serial)
	f.Var(&parsedValue{kind: "name", parse: func(name string) (err error) {
		hints.Dates.Zone, err = time.LoadLocation(name)
		return err
	}}, "time-zone", "the zone of times without an offset, such as Europe/Paris (default UTC)")
	f.Var(&parsedValue{kind: "file", parse: func(path string) error {
		old, err := profile.ReadKeyFile(path)
		if err == nil {
			hints.OldKeys = old.Keys()
		}
		return err
	}}, "key-file", "the exporter's key or profile, to encrypt its encrypted entries anew for you")
	f.Var(&parsedValue{kind: "name", parse: func(name string) (err error) {
		hints.Encoding, err = textfile.Encoding(name)
		return err
	}}, "encoding", "the code page of a file that is not Unicode, such as windows-1251 (default: windows-1252, if it fits)")
}

func (r *importRun) run(ctx context.Context, api *client.Client, args []string) error {
	r.progress = r.newProgress()
	r.hints.Notice = func(text string) { r.notice("%s", text) }
	source, err := importer.Open(args[0], r.hints)
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return err
	} else if err != nil {
		return badInput("%s: %v", args[0], err)
	}
	defer source.Close()
	if err := r.checkContext(api.ContextName(), source.Format); err != nil {
		return err
	}
	targets, err := r.findTargets(ctx, api, source.Format)
	if err != nil {
		return err
	}
	result, err := r.send(ctx, api, source, targets)
	if err != nil && !r.dryRun {
		err = fmt.Errorf("%w\nThe import stopped after %d rows; run it again to go on from there", err, result.Imported+result.Existing)
	}
	if err != nil {
		return err
	}
	for _, diary := range targets.used {
		if r.noWait || r.dryRun || diary.Visibility == client.VisibilityPrivate {
			continue
		}
		if err := r.awaitEmbeddings(ctx, api, diary.ID); err != nil {
			r.hint("The entries are stored and found by keyword. Search by meaning will follow: %v", err)
			break
		}
	}
	return r.report(result, targets.used)
}

// checkContext guesses neither way: a file's rows may be too private for the context that was last
// entered, or too private to follow their diary.
func (r *importRun) checkContext(name string, format importer.Format) error {
	switch {
	case name == "":
	case format == importer.Bundle:
		return badInput("an export can't be imported in %s, where its entries would gain listeners; add --context none", name)
	case r.context == "":
		return badInput("you are in %s; add --context %[1]s to grant the entries to it, or --context none to let them follow their diary", name)
	default:
		r.hint("The entries are granted to %s.", name)
	}
	return nil
}

func (r *importRun) send(ctx context.Context, api *client.Client, source *importer.Source, targets *importTargets) (result importResult, err error) {
	defer r.progress.clear()
	result = importResult{Diary: targets.named, Format: source.Format, DryRun: r.dryRun}
	result.Counts, err = importer.Send(ctx, api, source.Rows, importer.Options{
		DryRun: r.dryRun,
		Diary: func(row importer.Row) (*client.Diary, error) {
			if r.dryRun && len(result.Sample) < sampleRows {
				result.Sample = append(result.Sample, row)
			}
			return targets.of(ctx, row.Origin)
		},
		Progress: func(n importer.Counts) { r.progress.update("Importing: %d rows", n.Imported+n.Existing+n.Refused) },
		Refused:  r.reportRefusal,
	})
	if err == nil && source.Format == importer.Bundle {
		err = targets.restoreEmpty(ctx, source.Diaries)
		result.Diaries = targets.used
	}
	return result, err
}

// notice is a hint that may come while progress is shown.
func (r *importRun) notice(format string, args ...any) {
	r.progress.clear()
	r.hint(format, args...)
}
