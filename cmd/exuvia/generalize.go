package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) privacyGeneralizeCommand() *cobra.Command {
	var (
		lesson client.NewEntry
		diary  string
		check  bool
	)
	cmd := &cobra.Command{
		Use:     "generalize ID [TEXT]",
		Aliases: []string{"generalise"},
		Short:   "Write a lesson drawn from an entry, free of that entry's limits",
		Long: `Write a lesson drawn from an entry, and print its ID. It can be shared without the consent that the entry
needs. A text that names the entry's source, subjects or their guardians is refused. Dates, numbers,
places and rare words get a warning, which --check shows before anything is written.`,
		Example: `  exuvia privacy generalize $ID --grant '*' "Small breeds do well on short, frequent walks."`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			if err := c.readDraft(ctx, api, &lesson, diary, args[1:]); err != nil {
				return err
			}
			if check {
				return c.checkGeneralization(ctx, api, args[0], lesson)
			}
			g, err := api.Generalize(ctx, args[0], lesson)
			if err != nil {
				return err
			}
			for _, warning := range g.Warnings {
				c.hint("Warning: %s.", warning.Message)
			}
			c.hintAudience(ctx, api, &g.Entry)
			return c.show(g, func() { c.say("%s", g.Entry.ID) })
		}),
	}
	targetDiaryFlag(cmd, &diary)
	cmd.Flags().BoolVar(&check, "check", false, "show what the text gives away, and write nothing")
	cmd.Flags().StringVar(&lesson.Title, "title", "", "a heading")
	cmd.Flags().StringArrayVar(&lesson.Tags, "tag", nil, "a `tag`; repeat for more")
	namesFlag(cmd, &lesson.Privacy.Grants, "grant", "who may see it, such as '*' (default: your context, or else it follows its diary)")
	return cmd
}

func (c *cli) checkGeneralization(ctx context.Context, api *client.Client, sourceID string, lesson client.NewEntry) error {
	review, err := api.CheckGeneralization(ctx, sourceID, lesson.Words())
	if err != nil {
		return err
	}
	err = c.show(review, func() {
		for _, f := range review.Findings {
			c.say("%s: %s.", cmp.Or(map[string]string{client.CheckName: "Blocked"}[f.Check], "Warning"), f.Message)
		}
		if len(review.Findings) == 0 {
			c.say("Nothing in it points to the source.")
		}
	})
	if err == nil && !review.Safe {
		return refusal(client.CodeContentRejected, "this generalisation would be refused; leave the names out")
	}
	return err
}

func (c *cli) privacyOriginsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "origins ID",
		Short: "List the entries that an entry was derived from or generalises, as far as you may read them",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			origins, err := api.DerivedFrom(ctx, args[0])
			if err != nil {
				return err
			}
			return c.show(map[string]any{"items": origins}, func() {
				if len(origins) == 0 {
					c.say("It draws on no entry that you may read.")
					return
				}
				c.table(tabulate(origins, entryHeader, entryRow))
			})
		}),
	}
}

func (c *cli) privacySuggestCommand() *cobra.Command {
	var (
		draft client.NewEntry
		diary string
	)
	cmd := &cobra.Command{
		Use:   "suggest [TEXT]",
		Short: "Propose subjects and a context for a draft, and warn of what would leak",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			if err := c.readDraft(ctx, api, &draft, diary, args); err != nil {
				return err
			}
			s, err := api.SuggestPrivacy(ctx, draft)
			if err != nil {
				return err
			}
			return c.show(s, func() {
				c.fields("Subjects", cmp.Or(commas(s.Subjects), "none that you know"), "Context", s.Context)
				for _, warning := range s.Warnings {
					c.say("Warning: %s.", warning)
				}
			})
		}),
	}
	targetDiaryFlag(cmd, &diary)
	namesFlag(cmd, &draft.Privacy.Subjects, "subject", "the subjects that it would have")
	return cmd
}
