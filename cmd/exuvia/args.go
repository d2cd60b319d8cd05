package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// argsOfUse checks arguments against the command's usage line, where NAME is required, [NAME] is
// optional and NAME... repeats.
func argsOfUse(cmd *cobra.Command, args []string) error {
	names := strings.Fields(cmd.Use)[1:]
	switch {
	case len(args) < len(names) && !strings.HasPrefix(names[len(args)], "["):
		return fmt.Errorf("%s is missing", strings.TrimSuffix(names[len(args)], "..."))
	case len(args) > len(names) && !strings.HasSuffix(cmd.Use, "..."):
		return fmt.Errorf("unexpected argument %q; quote text that has spaces", args[len(names)])
	}
	return nil
}

// optional returns the argument at i, or "" if there is none.
func optional(args []string, i int) string {
	if i >= len(args) {
		return ""
	}
	return args[i]
}

// protectText moves a command's text behind "--" where it would be taken for one-letter flags: the
// excluded word in `search rollout -canary`, or the bullet in `write "- buy milk"`.
func protectText(root *cobra.Command, args []string) []string {
	cmd, rest, err := root.Find(args)
	if err != nil || cmd.HasSubCommands() {
		return args
	}
	takesWords := strings.HasSuffix(cmd.Use, "...")
	var flags, text []string
	for i := 0; i < len(rest); i++ {
		switch arg := rest[i]; {
		case arg == "--":
			text, i = append(text, rest[i+1:]...), len(rest)
		case !looksLikeFlag(arg, takesWords):
			text = append(text, arg)
		case !takesValue(cmd, arg):
			flags = append(flags, arg)
		case i+1 == len(rest):
			return args // Cobra reports the missing value.
		default:
			flags = append(flags, arg, rest[i+1])
			i++
		}
	}
	return slices.Concat(strings.Fields(cmd.CommandPath())[1:], flags, []string{"--"}, text)
}

func looksLikeFlag(arg string, takesWords bool) bool {
	name, _, _ := strings.Cut(arg, "=")
	if len(name) < 2 || name[0] != '-' || strings.ContainsAny(name, " \t\r\n") {
		return false
	}
	return !takesWords || name[1] == '-' || name == "-h"
}

func takesValue(cmd *cobra.Command, arg string) bool {
	flag := cmd.Flag(strings.TrimPrefix(arg, "--"))
	return flag != nil && flag.NoOptDefVal == ""
}
