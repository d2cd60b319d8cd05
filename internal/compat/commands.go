package compat

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Commands returns the surface of a command line. It leaves out the flags'
// defaults, since some depend on the user.
func Commands(root *cobra.Command) Surface {
	s := Surface{}
	s.command(root)
	return s
}

func (s Surface) command(cmd *cobra.Command) {
	path := cmd.CommandPath()
	s.offer("%s", path)
	for _, alias := range cmd.Aliases {
		s.offer("%s has the alias %s", path, alias)
	}
	for i, argument := range strings.Fields(cmd.Use)[1:] {
		s.offer("%s takes argument %d", path, i+1)
		if strings.Contains(argument, "...") {
			s.offer("%s takes any number of arguments", path)
		}
		if !strings.HasPrefix(argument, "[") {
			s.demand(path, "argument %d", i+1)
		}
	}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { s.flag(path, flag, cmd.PersistentFlags().Lookup(flag.Name) != nil) })
	for _, sub := range cmd.Commands() {
		s.command(sub)
	}
}

func (s Surface) flag(path string, flag *pflag.Flag, inherited bool) {
	line := path + " --" + flag.Name
	if flag.NoOptDefVal == "" {
		line += " VALUE"
	}
	s.offer("%s", line)
	if inherited {
		s.offer("%s applies to the commands below", line)
	}
	if flag.Shorthand != "" {
		s.offer("%s is also -%s", line, flag.Shorthand)
	}
	if choices := flag.Value.Type(); strings.Contains(choices, "|") {
		for choice := range strings.SplitSeq(choices, "|") {
			s.offer("%s accepts %s", line, choice)
		}
	}
	if flag.Annotations[cobra.BashCompOneRequiredFlag] != nil {
		s.demand(path, "--%s", flag.Name)
	}
}
