package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

func (c *cli) verifyFileCommand() *cobra.Command {
	var evidence outsideEvidence
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check an export's signatures, chains and proofs, with no server",
		Long: `Check the signatures, chains and Merkle proofs in a file from "exuvia export", or recount one from
"exuvia vote export", with no server. A file can't vouch for itself, so take --head, --registry and
--sender from somewhere else.`,
		Example: "  exuvia verify log.jsonl --head sha256:9f2c... --sender 0x71C7... --eth-rpc-url https://mainnet.base.org",
		RunE: func(cmd *cobra.Command, args []string) error {
			expected, err := evidence.expected()
			if err != nil {
				return err
			}
			file, err := openInput(args[0])
			if err != nil {
				return err
			}
			defer file.Close()
			// Some shells save redirected output as UTF-16.
			report, err := bundle.Verify(cmd.Context(), textfile.Decode(file, nil), expected)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			return c.showReport(report)
		},
	}
	cmd.Flags().StringArrayVar(&evidence.heads, "head", nil, "the `hash` of a link that must be in a chain; repeat for more diaries")
	cmd.Flags().BoolVar(&evidence.allowWithheld, "allow-withheld", false, "take the file's word that missing entries were withheld from its exporter")
	cmd.Flags().Var(&parsedValue{kind: "DID", parse: func(text string) error {
		ref, err := protocol.ParseRef(text)
		evidence.registry = ref.ID.DID()
		return err
	}}, "registry", "the registry that must have signed the tiers, charters, results and violations")
	evidence.addFlags(cmd)
	return cmd
}

// showReport fails unless the report has no problems.
func (c *cli) showReport(r *bundle.Report) error {
	if err := c.show(r, func() { c.printReport(r) }); err != nil || r.Verified {
		return err
	}
	var lines []string
	for _, problem := range r.Problems {
		lines = append(lines, safeLine(problem.String()))
	}
	if r.Problems[0].Reason == bundle.ReasonWithheld {
		lines = append(lines, "To check the rest all the same, use --allow-withheld.")
	}
	return notVerified(r.Problems[0].Reason, "%s", strings.Join(lines, "\n"))
}

func notVerified(reason, format string, args ...any) error {
	return &client.Error{Code: codeNotVerified, Reason: reason, Message: "not verified: " + fmt.Sprintf(format, args...)}
}

func (c *cli) printReport(r *bundle.Report) {
	if !r.Verified {
		return
	}
	c.say("Verified: %s.", cmp.Or(countRecords(r.Checked), "no records"))
	if r.Confirmed > 0 {
		c.say("Anchors confirmed by the node: %d.", r.Confirmed)
	}
	for _, d := range r.Chains {
		c.say("")
		c.fields("Diary", d.Name, "Links", strconv.Itoa(d.Length), "Head", d.Head, "Authors", strings.Join(d.Authors, ", "),
			"Redacted", nonZero(d.Redacted), "Withheld", nonZero(len(d.Withheld)), "Anchored up to", nonZero(d.Anchored), "Your head is link", nonZero(d.Pinned))
	}
	for _, recount := range r.Recounts {
		c.say("")
		c.printRecount(recount)
	}
	if len(r.Unproved) > 0 {
		c.say("")
		c.say("Not proved:")
	}
	for _, claim := range r.Unproved {
		c.say("- %s", claim)
	}
}

// countRecords spells counts by kind, as in "1 diary, 3 entries".
func countRecords(counts map[string]int) string {
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		noun := strings.NewReplacer(bundle.KindIPR, "IPR", "_", " ").Replace(kind)
		if stem, ends := strings.CutSuffix(noun, "y"); counts[kind] > 1 && ends {
			noun = stem + "ies"
		} else if counts[kind] > 1 && strings.HasSuffix(noun, "ch") {
			noun += "es"
		} else if counts[kind] > 1 {
			noun += "s"
		}
		if kind != "end" {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], noun))
		}
	}
	return strings.Join(parts, ", ")
}
