package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var (
	codeSpan    = regexp.MustCompile("`([^`\n]+)`")
	quoted      = regexp.MustCompile(`'[^']*'|"[^"$]*"`)
	invocation  = regexp.MustCompile(`(?m)(?:^|[(|] ?|^\$ )exuvia ((?:\\\||[^()|#\n])*)`)
	commandWord = regexp.MustCompile(`^[a-z][a-z-]*(\\\|[a-z-]+)*$`)
	flagName    = regexp.MustCompile(`(?:^|[ ` + "`" + `])--([a-z][a-z0-9-]*)`)
)

// filesOf returns the text of each file that a pattern matches, by its name.
func filesOf(t *testing.T, patterns ...string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern) // The patterns are well formed.
		for _, path := range paths {
			text, err := os.ReadFile(path) //nolint:gosec // The path is in this repository.
			if err != nil {
				t.Fatal(err)
			}
			files[strings.TrimPrefix(path, "../../docs/")] = string(text)
		}
	}
	return files
}

func manual(t *testing.T) map[string]string {
	t.Helper()
	return filesOf(t, "../../docs/*.md", "../../docs/../README.md", "../../docs/../examples/README.md")
}

// codeOf returns a page's shell blocks and code spans. The CLI's page leaves out the program's name.
func codeOf(root *cobra.Command, name, page string) (code []string) {
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		code = append(code, quoted.ReplaceAllString(strings.ReplaceAll(block[2], "\\\n", " "), "TEXT"))
	}
	for _, span := range codeSpan.FindAllStringSubmatch(shellBlock.ReplaceAllString(page, ""), -1) {
		text := span[1]
		if first, _, _ := strings.Cut(text, " "); name == "cli.md" && subcommand(root, strings.Split(first, `\|`)[0]) != nil {
			text = "exuvia " + text
		}
		code = append(code, text)
	}
	return code
}

func subcommand(cmd *cobra.Command, name string) *cobra.Command {
	if i := slices.IndexFunc(cmd.Commands(), func(sub *cobra.Command) bool { return sub.Name() == name }); i >= 0 {
		return cmd.Commands()[i]
	}
	return nil
}

// commandsOf returns the commands that words name, where a\|b stands for both, and the words that name none.
func commandsOf(cmd *cobra.Command, words []string) (found []*cobra.Command, unknown []string) {
	if len(words) == 0 || !cmd.HasSubCommands() || !commandWord.MatchString(words[0]) {
		return []*cobra.Command{cmd}, nil
	}
	for name := range strings.SplitSeq(words[0], `\|`) {
		sub := subcommand(cmd, name)
		if sub == nil {
			unknown = append(unknown, name)
			continue
		}
		more, wrong := commandsOf(sub, words[1:])
		found, unknown = append(found, more...), append(unknown, wrong...)
	}
	return found, unknown
}

func everyCommand(cmd *cobra.Command) []*cobra.Command {
	cmd.InitDefaultHelpFlag()
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		all = append(all, everyCommand(sub)...)
	}
	return all
}

func wantFlags(t *testing.T, page, text string, commands []*cobra.Command) {
	t.Helper()
	for _, flag := range flagName.FindAllStringSubmatch(text, -1) {
		if !slices.ContainsFunc(commands, func(cmd *cobra.Command) bool { return cmd.Flag(flag[1]) != nil }) {
			t.Errorf("%s: there is no flag --%s, in %q", page, flag[1], text)
		}
	}
}

func TestTheManualNamesEveryCommandAndNoOther(t *testing.T) {
	root := (&cli{}).rootCommand()
	all, listed := everyCommand(root), map[*cobra.Command]bool{}
	for name, page := range manual(t) {
		for _, code := range codeOf(root, name, page) {
			if strings.HasPrefix(code, "--") {
				wantFlags(t, name, code, all)
			}
			for _, call := range invocation.FindAllStringSubmatch(code, -1) {
				commands, unknown := commandsOf(root, strings.Fields(call[1]))
				if unknown != nil {
					t.Errorf("%s: there is no command %q, in %q", name, unknown, call[0])
				}
				wantFlags(t, name, call[1], commands)
				for _, cmd := range commands {
					listed[cmd] = listed[cmd] || name == "cli.md"
				}
			}
		}
	}
	for _, cmd := range all {
		if cobras := cmd.Name() == "help" || strings.HasPrefix(cmd.CommandPath(), "exuvia completion"); !cmd.HasSubCommands() && !cmd.Hidden && !cobras && !listed[cmd] {
			t.Errorf("cli.md lacks %s", cmd.CommandPath())
		}
	}
}

func TestTheManualHasEverySetting(t *testing.T) {
	page := manual(t)["configuration.md"]
	serveCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		if !strings.Contains(page, "`--"+flag.Name+"`") {
			t.Errorf("configuration.md lacks --%s", flag.Name)
		}
	})
}

func TestTheManualHasNoSessionThatNoScriptFollows(t *testing.T) {
	var scripts string
	for _, script := range filesOf(t, "testdata/*.txtar") {
		scripts += script
	}
	for name, page := range manual(t) {
		if stepsOf(page) != nil && !strings.Contains(scripts, "\nfollow "+name) {
			t.Errorf("no script has `follow %s`", name)
		}
	}
}
