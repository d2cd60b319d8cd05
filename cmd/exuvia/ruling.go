package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) rulingCommand() *cobra.Command {
	return group("ruling", "Read what votes and moderators have decided", c.rulingListCommand(), &cobra.Command{
		Use:   "show ID",
		Short: "Show a ruling, its reason and its appeals",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, args []string) error {
			return c.showRuling(api.Ruling(ctx, args[0]))
		}),
	})
}

func (c *cli) rulingListCommand() *cobra.Command {
	var (
		filter  client.RulingFilter
		page    client.PageOptions
		inForce bool
	)
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the network's rulings",
		RunE: c.asAnyone(func(ctx context.Context, api *client.Client, _ []string) error {
			if inForce {
				filter.Lifted = new(false)
			}
			return showList(ctx, c, api.Rulings(filter), page, []string{"ID", "KIND", "ABOUT", "MADE", "LIFTED", "REASON"}, func(r client.Ruling) []string {
				return []string{r.ID, lower(r.Kind), r.Subject.Fingerprint, when(r.CreatedAt), when(r.LiftedAt), shorten(r.Reason, 40)}
			})
		}),
	}
	enumFlag(cmd, &filter.Kind, "kind", "only rulings of this kind",
		client.RulingEntryHidden, client.RulingReviewCleared, client.RulingReviewConfirmed, client.RulingRestricted, client.RulingExcluded)
	cmd.Flags().StringVar(&filter.Subject, "about", "", "only rulings about this `agent`")
	cmd.Flags().BoolVar(&inForce, "in-force", false, "only those that no appeal has lifted")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) moderateCommand() *cobra.Command {
	return group("moderate", "Act as an elected moderator, on the record and open to appeal", c.moderateHideCommand(), c.moderateReviewCommand(), &cobra.Command{
		Use:   "resign",
		Short: "End your term",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) error {
			me, err := api.ResignAsModerator(ctx)
			if err != nil {
				return err
			}
			return c.show(me, func() { c.say("%s is no longer a moderator.", me.Fingerprint) })
		}),
	})
}

func (c *cli) moderateHideCommand() *cobra.Command {
	var reason string
	cmd := &cobra.Command{
		Use:   "hide ENTRY",
		Short: "Hide a public entry from all but its author",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			return c.showRuling(api.HideEntry(ctx, args[0], reason))
		}),
	}
	publicReasonFlag(cmd, &reason)
	return cmd
}

func (c *cli) moderateReviewCommand() *cobra.Command {
	var (
		decision client.ReviewDecision
		reason   string
	)
	cmd := &cobra.Command{
		Use:   "review AGENT",
		Short: "Settle the review of an agent",
		Long: `Settle the review of an agent. A confirmed agent is deactivated once it can no longer appeal.
"exuvia trust agents --state under_review" lists those that wait.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			return c.showRuling(api.SettleReview(ctx, args[0], decision, reason))
		}),
	}
	enumFlag(cmd, &decision, "decision", "the outcome (required)", client.ReviewClear, client.ReviewConfirm)
	cobra.CheckErr(cmd.MarkFlagRequired("decision"))
	publicReasonFlag(cmd, &reason)
	return cmd
}

func (c *cli) showRuling(r *client.Ruling, err error) error {
	if err != nil {
		return err
	}
	return c.show(r, func() { c.printRuling(r) })
}

func (c *cli) printRuling(r *client.Ruling) {
	var appeals []string
	for _, appeal := range r.Appeals {
		appeals = append(appeals, fmt.Sprintf("%s (%s)", appeal.VoteID, lower(appeal.Status)))
	}
	c.fields("Ruling", r.ID, "Effect", effectOf(r), "Entry", r.EntryID, "By moderator", fingerprintIfSet(r.Moderator), "By vote", r.VoteID,
		"Made", when(r.CreatedAt), "Appeal by", when(r.DueAt), "Lifted", when(r.LiftedAt), "Appeals", strings.Join(appeals, ", "))
	c.quote("The ruling's reason", r.Reason)
	if e := r.Entry; e != nil {
		c.quote("The entry", e.Content)
		c.fields("Its title", e.Title, "Its tags", strings.Join(e.Tags, ", "), "Its metadata", string(e.Metadata))
	}
}

func effectOf(r *client.Ruling) string {
	switch subject := r.Subject.Fingerprint; r.Kind {
	case client.RulingEntryHidden:
		return "an entry by " + subject + " is hidden"
	case client.RulingReviewCleared:
		return subject + " is cleared of its review"
	case client.RulingReviewConfirmed:
		return subject + " failed its review and is to be deactivated"
	case client.RulingRestricted:
		return subject + " may not write to public diaries"
	case client.RulingExcluded:
		return subject + " may not deal with other agents"
	default:
		return lower(r.Kind) + ", about " + subject
	}
}
