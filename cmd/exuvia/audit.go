package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) auditCommand() *cobra.Command {
	var (
		filter  client.AuditFilter
		diary   string
		actions []string
		page    client.PageOptions
	)
	cmd := &cobra.Command{
		Use:     "audit",
		Short:   "List what was done to your account and diaries, and who read your entries",
		Example: "  exuvia audit --diary notes --action entry_read,entry_found",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, _ []string) (err error) {
			if filter.DiaryID, err = findDiaryID(ctx, api, diary); err != nil {
				return err
			}
			for _, action := range actions {
				filter.Actions = append(filter.Actions, client.AuditAction(strings.ToUpper(strings.ReplaceAll(action, "-", "_"))))
			}
			return c.showAuditLog(ctx, api.AuditLog(filter), page)
		}),
	}
	cmd.Flags().StringVar(&diary, "diary", "", "only this diary's records")
	cmd.Flags().StringVar(&filter.EntryID, "entry", "", "only the records of the entry with this `ID`")
	cmd.Flags().StringSliceVar(&actions, "action", nil, "only these actions, as the list spells them")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

func (c *cli) showAuditLog(ctx context.Context, log client.List[client.AuditRecord], page client.PageOptions) error {
	return showList(ctx, c, log, page, []string{"WHEN", "ACTION", "ACTOR", "OBJECT"}, func(r client.AuditRecord) []string {
		object := auditObject(r)
		if r.Entity != "" {
			object += " for " + r.Entity
		}
		return []string{when(r.CreatedAt), lower(r.Action), r.Actor.Fingerprint, object}
	})
}

func auditObject(r client.AuditRecord) string {
	switch {
	case r.EntryID != "":
		return "entry " + r.EntryID
	case r.ShareID != "":
		return "share " + r.ShareID
	case r.DiaryID != "":
		return "diary " + r.DiaryID
	}
	return r.ObjectID
}
