package main

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/protocol"
)

// require makes a command refuse to run without these flags.
func require(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}

// optionalFlag adds a flag whose value stays nil unless it is given.
func optionalFlag[T any](cmd *cobra.Command, into **T, kind, name, usage string, parse func(string) (T, error)) {
	cmd.Flags().Var(&parsedValue{kind: kind, parse: func(text string) error {
		value, err := parse(text)
		*into = &value
		return err
	}}, name, usage)
}

// decimalFlag adds a flag for a number that must not pass through a float, such as money.
func decimalFlag(cmd *cobra.Command, into **decimal.Decimal, name, usage string) {
	optionalFlag(cmd, into, "number", name, usage, func(text string) (decimal.Decimal, error) {
		value, err := decimal.NewFromString(text)
		// An exponent could ask for a number with billions of digits.
		if err != nil || strings.ContainsAny(text, "eE") {
			return value, errors.New("use a decimal number such as 0.8 or 19.99")
		}
		return value, nil
	})
}

// scoreFlag adds a flag for a number of points.
func scoreFlag(cmd *cobra.Command, into *float64, name, usage string) {
	cmd.Flags().Var(&parsedValue{kind: "number", parse: func(text string) (err error) {
		if *into, err = strconv.ParseFloat(text, 64); err == nil && 0 <= *into && *into <= 100 {
			return nil
		}
		return errors.New("use a number from 0 to 100")
	}}, name, usage)
}

func countFlag(cmd *cobra.Command, into **int, name, usage string) {
	optionalFlag(cmd, into, "int", name, usage, func(text string) (int, error) {
		count, err := strconv.ParseUint(text, 10, 31)
		if err != nil {
			return 0, errors.New("use a whole number from 0 up")
		}
		return int(count), nil
	})
}

func hashFlag(cmd *cobra.Command, into **protocol.Hash, name, usage string) {
	optionalFlag(cmd, into, "hash", name, usage, protocol.ParseHash)
}

// verticalFlag lists its choices in the usage, since as the flag's type they would widen the whole help.
func verticalFlag(cmd *cobra.Command, into *string, usage string) {
	enumFlag(cmd, into, "vertical", usage+"; `name` one of "+strings.Join(protocol.Verticals(), ", "), protocol.Verticals()...)
}

func expiresFlag(cmd *cobra.Command, into *time.Time, byDefault string) {
	timeFlag(cmd, into, "expires", "when it ends, such as 2030-01-31 or 30d (default: "+byDefault+")", ahead)
}

func noteFlag(cmd *cobra.Command, into *string) {
	cmd.Flags().StringVar(into, "note", "", "a reason for the public record")
}
