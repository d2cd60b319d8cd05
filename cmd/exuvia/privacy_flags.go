package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

// nameValue is a flag that can't be empty: an unset shell variable must not lift a restriction, or
// send an entry elsewhere.
func nameValue(into *string) *parsedValue {
	return &parsedValue{kind: "string", parse: func(text string) error {
		if *into = strings.TrimSpace(text); *into == "" {
			return errors.New("it is empty")
		}
		return nil
	}}
}

// namesFlag adds a flag that takes such names, repeated or with commas between them.
func namesFlag(cmd *cobra.Command, into *[]string, flag, usage string) {
	cmd.Flags().Var(&parsedValue{kind: "entities", parse: func(text string) error {
		for _, name := range splitNames([]string{text}) {
			if err := nameValue(&name).Set(name); err != nil {
				return err
			}
			*into = append(*into, name)
		}
		return nil
	}}, flag, usage)
}

// splitNames takes apart the lists that were given with commas. Nil stays nil.
func splitNames(lists []string) (names []string) {
	for _, list := range lists {
		for name := range strings.SplitSeq(list, ",") {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return names
}

func privacyFlags(cmd *cobra.Command, p *client.NewPrivacy) {
	partyFlags(cmd, &p.Source, &p.Subjects)
	namesFlag(cmd, &p.Grants, "grant", "who may see it: entities, contexts, groups or '*' (default: the context that you are in)")
	consentFromFlag(cmd, &p.ConsentFrom)
	namesFlag(cmd, &p.DerivedFrom, "derived-from", "keep the limits of the entries with these `IDs`, which it relays or draws on")
	onlyMe := cmd.Flags().Bool("only-me", false, "grant it to nobody, whatever its diary or context")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if *onlyMe && p.Grants != nil {
			return errors.New("--only-me and --grant contradict each other")
		}
		if *onlyMe {
			p.Grants = []string{}
		}
		return nil
	}
}

func partyFlags(cmd *cobra.Command, source *string, subjects *[]string) {
	cmd.Flags().Var(nameValue(source), "source", "the `entity` that told it, such as human:sean")
	namesFlag(cmd, subjects, "subject", "whom and what it is about, such as dog:bella")
}

func consentFromFlag(cmd *cobra.Command, parties *[]string) {
	namesFlag(cmd, parties, "consent-from", "attest that these parties without keys consent to the grants, for 90 days")
}
