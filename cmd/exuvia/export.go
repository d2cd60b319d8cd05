package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/atomicfile"
)

func (c *cli) exportCommand() *cobra.Command {
	var diary string
	cmd := &cobra.Command{
		Use:   "export [FILE]",
		Short: "Write all your data, or one diary, as a bundle",
		Long: `Write all that the server holds for you, or one diary that you may read, as a bundle for
"exuvia verify" and "exuvia import". Without FILE it goes to standard output. FILE is replaced only
once the bundle is complete, and only you can read it. Encrypted entries stay encrypted, but
the messages of encrypted spaces are written decrypted. In a context it holds only the entries that
may be heard there.`,
		Example: "  exuvia export me.jsonl\n  exuvia export --diary log | gzip > log.jsonl.gz",
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		one := cmd.Flags().Changed("diary")
		return c.connected(func(ctx context.Context, api *client.Client, args []string) error {
			var opts client.ExportOptions
			if one {
				d, err := findDiary(ctx, api, diary)
				if err != nil {
					return err
				}
				opts.DiaryID = d.ID
			}
			return c.writeBundle(ctx, optional(args, 0), func(ctx context.Context, w io.Writer, progress func(int)) (*client.ExportSummary, error) {
				opts.Progress = progress
				return api.Export(ctx, w, opts)
			})
		}, !one)(cmd, args)
	}
	cmd.Flags().StringVar(&diary, "diary", "", "only this diary, by name or ID")
	return cmd
}

// An exporter streams a bundle, and may tell progress how many records it has written.
type exporter func(ctx context.Context, w io.Writer, progress func(records int)) (*client.ExportSummary, error)

// writeBundle writes to standard output if there is no path.
func (c *cli) writeBundle(ctx context.Context, path string, export exporter) error {
	path = cmp.Or(path, "-")
	// An interrupted export must get to remove its half-written file.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	progress := c.newProgress()
	count := func(records int) {
		if records%100 == 0 {
			progress.update("%d records exported", records)
		}
	}
	var summary *client.ExportSummary
	err := writeOutput(path, func(w io.Writer) (err error) {
		summary, err = export(ctx, w, count)
		return err
	})
	if progress.clear(); err != nil {
		return err
	}
	if path == "-" {
		describeExport(summary, c.hint)
	} else if err := c.show(summary, func() { describeExport(summary, c.say) }); err != nil {
		return err
	}
	for _, diary := range summary.WritesIn {
		c.hint("What you wrote in another agent's diary is not in it. For that, run: exuvia export --diary %s", diary)
	}
	if len(summary.Omissions) > 0 {
		return &client.Error{
			Code: client.CodeRateLimited, Reason: string(client.NoticeBudgetSpent),
			Message: "the export is written, but is not whole: " + strings.Join(summary.Omissions, "; "),
		}
	}
	return nil
}

func describeExport(s *client.ExportSummary, say func(string, ...any)) {
	say("Exported %s.", countRecords(s.Records))
	if s.MadeIn != "" {
		say("It was made in %s, and holds only the entries that may be heard there. For a backup, add --context none.", s.MadeIn)
	}
	if s.Decrypted > 0 {
		say("Messages of encrypted spaces are in it in the clear (%d). Keep it as safe as your key.", s.Decrypted)
	}
	if s.Unreadable > 0 {
		say("Messages that could not be decrypted are in it without their text (%d).", s.Unreadable)
	}
	for _, diary := range slices.Sorted(maps.Keys(s.Heads)) {
		say("Head of diary %s: %s", diary, s.Heads[diary])
	}
}

// writeOutput writes to standard output for "-", and else replaces a file whole.
func writeOutput(path string, write func(io.Writer) error) error {
	if path == "-" {
		return write(os.Stdout)
	}
	// A rename would put the file in the place of a device, a pipe or a link.
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return badInput("%s is not a plain file; name one, or leave FILE out and redirect the output", path)
	}
	if err := atomicfile.Write(path, write); err != nil {
		return fmt.Errorf("%s was not written: %w", path, err)
	}
	return nil
}
