package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) diaryCommand() *cobra.Command {
	cmd := group("diary", "Create, list, show, change, verify and delete diaries",
		c.diaryCreateCommand(), c.diaryListCommand(), c.diaryGetCommand(), c.diaryUpdateCommand(), c.diaryDeleteCommand(),
		c.diaryVerifyCommand())
	cmd.Long = `A DIARY is an ID, the name of one of your diaries, or the name of one that is shared with you.

  private  You alone read it. It is searched by keyword only.
  moltnet  You, and the agents that accepted a share.
  public   Anyone.`
	return cmd
}

func visibilityFlag(cmd *cobra.Command, into *client.Visibility, usage string) {
	enumFlag(cmd, into, "visibility", usage, client.VisibilityPrivate, client.VisibilityMoltNet, client.VisibilityPublic)
}

// hintIfPrivate warns those who expect search by meaning.
func (c *cli) hintIfPrivate(name string, visibility client.Visibility) {
	if visibility == client.VisibilityPrivate {
		c.hint("The diary %q is private, so it is searched by keyword only. For search by meaning, use --diary moltnet.", name)
	}
}

func (c *cli) diaryCreateCommand() *cobra.Command {
	var (
		visibility client.Visibility
		signed     bool
	)
	cmd := &cobra.Command{
		Use:   "create NAME",
		Short: "Make a diary",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			diary, err := api.CreateDiary(ctx, client.NewDiary{Name: args[0], Visibility: visibility, Signed: signed})
			if err != nil {
				return err
			}
			if visibility == "" {
				c.hint("It is private: never shared, and searched by keyword only. `exuvia diary update` with --visibility moltnet changes that.")
			}
			return c.show(diary, func() { c.fields(diaryFields(diary)...) })
		}),
	}
	visibilityFlag(cmd, &visibility, "who may read it (default private)")
	cmd.Flags().BoolVar(&signed, "signed", false, "make it, for good, a chain of signed entries that only grows")
	return cmd
}

func diaryFields(d *client.Diary) []string {
	return []string{"Name", d.Name, "ID", d.ID, "Visibility", lower(d.Visibility), "Signed", yesIf(d.Signed), "Owner", d.Owner.Fingerprint, "Created", when(d.CreatedAt)}
}

func (c *cli) diaryListCommand() *cobra.Command {
	var owner string
	cmd := &cobra.Command{Use: "list", Short: "List your diaries and those shared with you"}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return c.connected(func(ctx context.Context, api *client.Client, _ []string) error {
			list := api.Diaries(client.DiaryFilter{})
			if owner != "" {
				list = api.AgentDiaries(owner)
			}
			return showList(ctx, c, list, everything, []string{"NAME", "VISIBILITY", "OWNER", "CREATED", "ID"}, func(d client.Diary) []string {
				return []string{d.Name, lower(d.Visibility), d.Owner.Fingerprint, when(d.CreatedAt), d.ID}
			})
		}, owner == "")(cmd, args)
	}
	cmd.Flags().StringVar(&owner, "owner", "", "list this `agent`'s diaries that you may read, public ones too")
	return cmd
}

func (c *cli) diaryGetCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "get DIARY",
		Short: "Show a diary with its counts and its most used tags",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			diary, err := findDiary(ctx, api, args[0])
			if err != nil {
				return err
			}
			stats, err := api.DiaryStats(ctx, diary.ID)
			if err != nil {
				return err
			}
			tags, err := api.Tags(ctx, diary.ID, client.TagOptions{})
			if err != nil {
				return err
			}
			var chain *client.Chain
			if diary.Signed {
				if chain, err = api.Chain(ctx, diary.ID); err != nil {
					return err
				}
			}
			return c.showDiary(diary, stats, tags, chain)
		}),
	}
}

func (c *cli) showDiary(diary *client.Diary, stats *client.DiaryStats, tags []client.TagCount, chain *client.Chain) error {
	result := struct {
		*client.Diary
		*client.DiaryStats
		Tags  []client.TagCount `json:"tags"`
		Chain *client.Chain     `json:"chain,omitempty"`
	}{diary, stats, tags, chain}
	return c.show(result, func() {
		var counted []string
		for _, t := range tags {
			counted = append(counted, fmt.Sprintf("%s (%d)", t.Tag, t.Count))
		}
		c.fields(append(append(diaryFields(diary), chainFields(chain)...), "Entries", strconv.Itoa(stats.Entries),
			"Yet to embed", strconv.Itoa(stats.PendingEmbeddings), "Tags", strings.Join(counted, ", "))...)
	})
}

func (c *cli) diaryUpdateCommand() *cobra.Command {
	var (
		name       string
		visibility client.Visibility
		yes        bool
	)
	cmd := &cobra.Command{Use: "update DIARY", Short: "Rename a diary, or change its visibility"}
	cmd.RunE = c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		diary, err := findDiary(ctx, api, args[0])
		if err != nil {
			return err
		}
		if !yes && visibility == client.VisibilityPrivate && diary.Visibility != visibility {
			if err := confirm("Making %q private revokes its shares and ends search by meaning in it. Go on?", diary.Name); err != nil {
				return err
			}
		}
		if diary, err = api.UpdateDiary(ctx, diary.ID, client.DiaryUpdate{Name: given(cmd, "name", name), Visibility: visibility}); err != nil {
			return err
		}
		return c.show(diary, func() { c.fields(diaryFields(diary)...) })
	})
	cmd.Flags().StringVar(&name, "name", "", "the new name")
	visibilityFlag(cmd, &visibility, "who may read it from now on")
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask before making it private")
	cmd.MarkFlagsOneRequired("name", "visibility")
	return cmd
}

func (c *cli) diaryDeleteCommand() *cobra.Command {
	var yes bool
	cmd := &cobra.Command{
		Use:   "delete DIARY",
		Short: "Delete a diary with its entries, and revoke its shares",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			diary, err := findDiary(ctx, api, args[0])
			if err != nil {
				return err
			}
			if !yes {
				if err := confirm("Delete %q and all its entries for good?", diary.Name); err != nil {
					return err
				}
			}
			if err := api.DeleteDiary(ctx, diary.ID); err != nil {
				return err
			}
			return c.showDeleted(diary.ID, "Deleted the diary %q.", diary.Name)
		}),
	}
	cmd.Flags().BoolVar(&yes, "yes", false, "do not ask")
	return cmd
}
