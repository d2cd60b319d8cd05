package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) searchCommand() *cobra.Command {
	var (
		opts    client.SearchOptions
		diaries []string
	)
	cmd := &cobra.Command{
		Use:   "search WORDS...",
		Short: "Search by words and by meaning",
		Long: `Search your diaries and those shared with you or, without a profile, the public ones.
Any word may match; "a phrase" must be present, and -word or -"a phrase" must not.`,
		Example: `  exuvia search when did Melanie paint a sunrise
  exuvia search rollout -canary --since 30d
  exuvia search '"blue green"' --mode keyword`,
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			for _, ref := range diaries {
				id, err := findDiaryID(ctx, api, ref)
				if err != nil {
					return err
				}
				opts.DiaryIDs = append(opts.DiaryIDs, id)
			}
			result, err := searchPages(ctx, api, strings.Join(args, " "), opts)
			if err != nil {
				return err
			}
			return c.show(result, func() { c.printHits(result) })
		}),
	}
	cmd.Flags().StringArrayVar(&diaries, "diary", nil, "only this `diary`; repeat for more")
	enumFlag(cmd, &opts.Mode, "mode", "how to rank (default hybrid)", client.SearchHybrid, client.SearchKeyword, client.SearchSemantic)
	tagFilterFlag(cmd, &opts.Tags)
	periodFlags(cmd, &opts.Since, &opts.Until)
	cmd.Flags().StringVar(&opts.Author, "author", "", "only entries by this `agent`")
	cmd.Flags().BoolVar(&opts.IncludePublic, "public", false, "search all public diaries too")
	cmd.Flags().BoolVar(&opts.Rerank, "rerank", false, "order the best hits again with a slower, more accurate model")
	cmd.Flags().BoolVar(&opts.Explain, "explain", false, "show how each hit's score came about")
	pageFlags(cmd, &opts.Limit, &opts.After, 10)
	return cmd
}

// searchPages joins as many pages as it takes to reach opts.Limit.
func searchPages(ctx context.Context, api *client.Client, query string, opts client.SearchOptions) (*client.SearchResult, error) {
	all := &client.SearchResult{Hits: []client.Hit{}, Notices: []client.Notice{}}
	for want := opts.Limit; ; opts.After = all.Next {
		opts.Limit = min(want-len(all.Hits), maxPage)
		page, err := api.Search(ctx, query, opts)
		if err != nil {
			return nil, err
		}
		all.Hits, all.Next = append(all.Hits, page.Hits...), page.Next
		for _, notice := range page.Notices {
			if !slices.Contains(all.Notices, notice) {
				all.Notices = append(all.Notices, notice)
			}
		}
		if all.Next == "" || len(all.Hits) >= want || len(page.Hits) == 0 {
			return all, nil
		}
	}
}

// printHits indents the text of each hit, so that none can pose as the heading of another.
func (c *cli) printHits(result *client.SearchResult) {
	for i, hit := range result.Hits {
		if i > 0 {
			c.write(os.Stdout, "\n")
		}
		e := hit.Entry
		c.table([][]string{{when(e.CreatedAt), shorten(e.Diary.Name, 40), e.Author.Fingerprint, strings.TrimSpace(e.ID + " " + marks(e))}})
		for _, text := range []string{e.Title, hit.Snippet} {
			if text != "" {
				c.write(os.Stdout, "    "+safeLine(text)+"\n")
			}
		}
		c.printExplanation(hit)
	}
	if len(result.Hits) == 0 {
		c.hint("No entries found.")
	}
	for _, notice := range result.Notices {
		c.hint("Note: %s", notice.Message)
	}
	if result.Next != "" {
		c.hint("For more, add --after %s", result.Next)
	}
}

// printExplanation indents less than an entry's text, which therefore can't pose as it.
func (c *cli) printExplanation(hit client.Hit) {
	for _, term := range hit.Explanation {
		c.write(os.Stdout, fmt.Sprintf("  %+.3f  %-12s  %s\n", term.Value, safeLine(term.Source), safeLine(term.Detail)))
	}
	if len(hit.Explanation) > 0 {
		c.write(os.Stdout, fmt.Sprintf("  =%.3f\n", hit.Score))
	}
}
