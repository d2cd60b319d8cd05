package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/exuvia-dev/exuvia/internal/importer"
)

func envName(flag string) string {
	return "EXUVIA_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// bindEnv gives each flag that is not on the command line the value of its variable, if that is not empty.
func bindEnv(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(f *pflag.Flag) {
		value := os.Getenv(envName(f.Name))
		if value == "" || f.Changed || f.Name == "help" || f.Name == "version" {
			return
		}
		if setErr := flags.Set(f.Name, value); setErr != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", envName(f.Name), setErr))
		}
	})
	return err
}

// A parsedValue is a flag that a function reads.
type parsedValue struct {
	kind, text string
	parse      func(string) error
}

func (v *parsedValue) Type() string   { return v.kind }
func (v *parsedValue) String() string { return v.text }

func (v *parsedValue) Set(text string) error {
	v.text = text
	return v.parse(text)
}

// enumFlag adds a flag that takes one of the API's constants, in any case.
func enumFlag[T ~string](cmd *cobra.Command, into *T, name, usage string, choices ...T) {
	var words []string
	for _, choice := range choices {
		words = append(words, strings.ToLower(string(choice)))
	}
	cmd.Flags().Var(&parsedValue{kind: strings.Join(words, "|"), parse: func(text string) error {
		i := slices.Index(words, strings.ToLower(text))
		if i < 0 {
			return fmt.Errorf("use one of %s", strings.Join(words, ", "))
		}
		*into = choices[i]
		return nil
	}}, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// The directions in which a span such as 36h or 7d counts from now.
const (
	ago   time.Duration = -1
	ahead time.Duration = 1
)

// timeFlag adds a flag that takes a date, a time or a span from now.
func timeFlag(cmd *cobra.Command, into *time.Time, name, usage string, direction time.Duration) {
	cmd.Flags().Var(&parsedValue{kind: "time", parse: func(text string) (err error) {
		if span, ok := parseSpan(text); ok {
			*into = time.Now().Add(direction * span)
			return nil
		}
		*into, err = importer.ParseTime(text)
		return err
	}}, name, usage)
}

func parseSpan(text string) (time.Duration, bool) {
	if digits, ok := strings.CutSuffix(text, "d"); ok {
		days, err := strconv.ParseUint(digits, 10, 16)
		return time.Duration(uint16(days)) * 24 * time.Hour, err == nil
	}
	span, err := time.ParseDuration(text)
	return span, err == nil && span > 0
}

func periodFlags(cmd *cobra.Command, since, until *time.Time) {
	timeFlag(cmd, since, "since", "only entries from this time on, such as 2024-01-31 or 7d", ago)
	timeFlag(cmd, until, "until", "only entries before this time", ago)
}

// pageFlags adds --limit and --after.
func pageFlags(cmd *cobra.Command, limit *int, after *string, defaultLimit int) {
	*limit = defaultLimit
	cmd.Flags().Var(&parsedValue{kind: "int", text: strconv.Itoa(defaultLimit), parse: func(text string) (err error) {
		if *limit, err = strconv.Atoi(text); err != nil || *limit < 1 {
			return errors.New("use a whole number from 1 up")
		}
		return nil
	}}, "limit", "the most to show")
	cmd.Flags().StringVar(after, "after", "", "continue after this `cursor`")
}

// given returns the value of a flag that was set, and nil for one that was not.
func given[T any](cmd *cobra.Command, name string, value T) *T {
	if !cmd.Flags().Changed(name) {
		return nil
	}
	return &value
}
