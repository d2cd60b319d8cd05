package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

// privacyActions are those of the audit log that change who may hear what.
var privacyActions = []client.AuditAction{
	client.AuditPrivacyChanged, client.AuditAccessGranted, client.AuditAccessRevoked, client.AuditConsentGiven, client.AuditConsentRevoked,
	client.AuditMemberAdded, client.AuditMemberRemoved, client.AuditGuardianAdded, client.AuditGuardianRemoved, client.AuditEntryGeneralized,
}

// A privacyAudit holds the flags of `exuvia privacy audit`.
type privacyAudit struct {
	*cli
	entry, subject, entity, diary string
	trail                         bool
	page                          client.PageOptions
}

func (c *cli) privacyAuditCommand() *cobra.Command {
	a := &privacyAudit{cli: c}
	cmd := &cobra.Command{
		Use:   "audit",
		Short: "Show who can see an entry, what is held about a subject, or what an entity can hear",
		Example: `  exuvia privacy audit --entry $ID
  exuvia privacy audit --subject dog:bella
  exuvia privacy audit --entity human:sean --diary notes
  exuvia privacy audit --trail`,
		RunE: c.asAgent(a.run),
	}
	f := cmd.Flags()
	f.Var(nameValue(&a.entry), "entry", "who can see the entry with this `ID`, and why; with --entity, only that one")
	f.Var(nameValue(&a.subject), "subject", "the entries that this `entity` told or is a subject of, without their text")
	f.Var(nameValue(&a.entity), "entity", "your entries that this `entity`, context or group can hear or read")
	f.Var(nameValue(&a.diary), "diary", "only this `diary`, with --entity or --trail")
	f.BoolVar(&a.trail, "trail", false, "the log of grants, consents, members and guardians; with --entry, only its own")
	pageFlags(cmd, &a.page.Limit, &a.page.After, 20)
	cmd.MarkFlagsOneRequired("entry", "subject", "entity", "trail")
	cmd.MarkFlagsMutuallyExclusive("subject", "entity", "trail")
	cmd.MarkFlagsMutuallyExclusive("subject", "entry", "diary")
	return cmd
}

func (a *privacyAudit) run(ctx context.Context, api *client.Client, _ []string) error {
	diaryID, err := findDiaryID(ctx, api, a.diary)
	switch {
	case err != nil:
		return err
	case a.trail:
		return a.showAuditLog(ctx, api.AuditLog(client.AuditFilter{DiaryID: diaryID, EntryID: a.entry, Actions: privacyActions}), a.page)
	case a.entry != "":
		return a.showAudience(ctx, api)
	case a.entity != "":
		return a.showEntries(ctx, api.VisibleTo(a.entity, diaryID), a.page)
	}
	return showList(ctx, a.cli, api.HeldAbout(a.subject), a.page, []string{"ENTRY", "CREATED", "HELD BY", "TOLD", "GRANTED TO"}, func(h client.Holding) []string {
		return []string{h.EntryID, when(h.CreatedAt), h.Author.Fingerprint, yesOrNo(h.Told), commas(h.Grants)}
	})
}

func (a *privacyAudit) showAudience(ctx context.Context, api *client.Client) error {
	listeners, err := api.Audience(ctx, a.entry, a.entity)
	if err != nil {
		return err
	}
	return a.show(map[string]any{"items": listeners}, func() {
		a.table(tabulate(listeners, []string{"ENTITY", "HEARS", "READS", "WHY"}, func(l client.Listener) []string {
			reads := "unknown"
			if l.Reads != nil {
				reads = yesOrNo(*l.Reads)
			}
			return []string{l.Entity, yesOrNo(l.Hears), reads, l.Explanation}
		}))
	})
}

func yesOrNo(set bool) string { return cmp.Or(yesIf(set), "no") }

// hintAudience says where a new restricted entry went, and why it will not come up in its own context
// if consent is missing there.
func (c *cli) hintAudience(ctx context.Context, api *client.Client, e *client.Entry) {
	if e.Privacy == nil {
		return
	}
	switch p := e.Privacy; {
	case p.Grants == nil && p.Source != "":
		c.hint("Only you and its source, %s, may hear it.", p.Source)
	case p.Grants == nil && len(p.Subjects) == 0:
		c.hint("It follows its diary, within the limits of what it was derived from.")
	default:
		c.hint("Granted to %s.", grantees(p))
	}
	if e.Privacy.Context == "" || len(e.Privacy.Grants) == 0 {
		return
	}
	// The entry is written, so a key that may not ask this is no reason to fail.
	listeners, _ := api.InContext("").Audience(ctx, e.ID, "")
	for _, l := range listeners {
		if len(l.MissingConsent) > 0 && l.Entity != client.Anyone {
			c.hint("It will not come up while %s is present, until %s consents.", l.Entity, commas(l.MissingConsent))
		}
	}
}
