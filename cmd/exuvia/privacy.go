package main

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) privacyCommand() *cobra.Command {
	return group("privacy", "Grant, revoke and audit access to single entries, and generalise them",
		c.privacyGrantCommand(), c.privacyRevokeCommand(), c.privacyRestrictCommand(), c.privacyAuditCommand(),
		c.privacyDescribeCommand(), c.privacyGeneralizeCommand(), c.privacyOriginsCommand(), c.privacySuggestCommand())
}

func (c *cli) privacyGrantCommand() *cobra.Command {
	var update client.PrivacyUpdate
	cmd := &cobra.Command{
		Use:   "grant ID",
		Short: "Let others see an entry, with the consent of its source and subjects",
		Long: `Let others see an entry, with the consent of its source and subjects. An agent that is to fetch it needs
a share of its diary too. An entry that followed its diary reaches only its grantees from then on.`,
		Example: "  exuvia privacy grant $ID --to vet:dr_jones --consent-from human:sean",
		RunE:    c.updatePrivacy(&update),
	}
	namesFlag(cmd, &update.Grant, "to", "entities, contexts, groups or '*'")
	consentFromFlag(cmd, &update.ConsentFrom)
	require(cmd, "to")
	return cmd
}

func (c *cli) privacyRevokeCommand() *cobra.Command {
	var update client.PrivacyUpdate
	cmd := &cobra.Command{
		Use:   "revoke ID",
		Short: "Take grants away from an entry",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			// This is only to notice a mistyped name. Narrowing must work where reading does not.
			before, _ := api.InContext("").Entry(ctx, args[0])
			p, err := api.UpdateEntryPrivacy(ctx, args[0], update)
			if err != nil {
				return err
			}
			if before != nil && before.Privacy != nil && !update.RevokeAll {
				if revoked := len(before.Privacy.Grants) - len(p.Grants); revoked < len(update.Revoke) {
					return refusal(client.CodeNotFound, "revoked only %d of the %d named; the entry is granted to %s", revoked, len(update.Revoke), grantees(p))
				}
			}
			return c.showPrivacy(p)
		}),
	}
	namesFlag(cmd, &update.Revoke, "from", "the grants to take away")
	cmd.Flags().BoolVar(&update.RevokeAll, "all", false, "leave it yours alone")
	cmd.MarkFlagsOneRequired("from", "all")
	return cmd
}

func (c *cli) privacyRestrictCommand() *cobra.Command {
	var update client.PrivacyUpdate
	cmd := &cobra.Command{
		Use:   "restrict ID",
		Short: "Name an entry's source or add subjects, whose consent it then needs for good",
		RunE:  c.updatePrivacy(&update),
	}
	partyFlags(cmd, &update.Source, &update.Subjects)
	cmd.MarkFlagsOneRequired("source", "subject")
	return cmd
}

func (c *cli) updatePrivacy(update *client.PrivacyUpdate) runFunc {
	return c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		p, err := api.UpdateEntryPrivacy(ctx, args[0], *update)
		if err != nil {
			return err
		}
		return c.showPrivacy(p)
	})
}

func (c *cli) showPrivacy(p *client.Privacy) error {
	return c.show(p, func() { c.fields(privacyFields(p)...) })
}

func (c *cli) privacyDescribeCommand() *cobra.Command {
	var (
		names, guardians []string
		page             client.PageOptions
	)
	cmd := &cobra.Command{
		Use:   "describe [ENTITY]",
		Short: "Record an entity's names and guardians, or list those recorded",
		Long: `Record what an entity is called, so that no generalisation names it, and who consents in its place, as
for a child or a pet. What is left out stays. Without ENTITY, list what you have recorded.`,
		Example: "  exuvia privacy describe dog:bella --name Bella --name Bells --guardian human:sean",
	}
	cmd.RunE = c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
		if len(args) == 0 && (names != nil || guardians != nil) {
			return badInput("ENTITY is missing")
		}
		if len(args) == 0 {
			return showList(ctx, c, api.Acquaintances(), page, []string{"ENTITY", "NAMES", "GUARDIANS"}, func(a client.Acquaintance) []string {
				return []string{a.Entity, commas(a.Names), commas(a.Guardians)}
			})
		}
		empty := func(text string) bool { return text == "" }
		a, err := api.DescribeEntity(ctx, client.Acquaintance{Entity: args[0], Names: slices.DeleteFunc(names, empty), Guardians: slices.DeleteFunc(splitNames(guardians), empty)})
		if err != nil {
			return err
		}
		return c.show(a, func() { c.fields("Entity", a.Entity, "Names", commas(a.Names), "Guardians", commas(a.Guardians)) })
	})
	cmd.Flags().StringArrayVar(&names, "name", nil, "replace its names with this `name`; repeat for more; \"\" removes them")
	cmd.Flags().StringArrayVar(&guardians, "guardian", nil, "replace its guardians with this `entity`; repeat for more; \"\" removes them")
	pageFlags(cmd, &page.Limit, &page.After, 20)
	return cmd
}

// privacyFields spells an entry's privacy for [cli.fields].
func privacyFields(p *client.Privacy) []string {
	if p == nil {
		return nil
	}
	fields := []string{"Restricted", "yes", "Source", p.Source, "Subjects", commas(p.Subjects), "Written in", p.Context}
	if p.Grants != nil {
		fields = append(fields, "Granted to", grantees(p))
	}
	return fields
}

func grantees(p *client.Privacy) string { return cmp.Or(commas(p.Grants), "nobody") }

// restrictedMark spares a generalisation that anyone may hear.
func restrictedMark(e client.Entry) string {
	if e.Hidden {
		return "[hidden] "
	}
	if p := e.Privacy; p == nil || e.Generalized && slices.Contains(p.Grants, client.Anyone) && p.Source == "" && len(p.Subjects) == 0 {
		return ""
	}
	return "[restricted] "
}

func commas(list []string) string { return strings.Join(list, ", ") }
