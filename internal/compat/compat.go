// Package compat holds the tests' side of the promise that programs keep working.
//
// Each public surface is flattened into lines of text, and every release has
// its lines in the folder releases. A line is either something that programs
// may rely on, which must stay, or a demand on them, of the form "X requires Y",
// which may go but must not be added to an X that was released without it.
package compat

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const demands = " requires "

// A Surface is a set of lines.
type Surface map[string]bool

func (s Surface) offer(format string, args ...any) { s[fmt.Sprintf(format, args...)] = true }

// demand records what a program must do to use the subject, which is itself a line.
func (s Surface) demand(subject, format string, args ...any) {
	s[subject+demands+fmt.Sprintf(format, args...)] = true
}

// breaks returns what a program that was written for the released surface could trip over in s.
func (s Surface) breaks(released Surface) (breaks []string) {
	for line := range released {
		if !s[line] && !strings.Contains(line, demands) {
			breaks = append(breaks, "gone or changed: "+line)
		}
	}
	for line := range s {
		if subject, _, isDemand := strings.Cut(line, demands); isDemand && released[subject] && !released[line] {
			breaks = append(breaks, "new demand: "+line)
		}
	}
	slices.Sort(breaks)
	return breaks
}

// Guard fails the test if the surface breaks that of any release. With
// EXUVIA_RECORD_RELEASE set, it then records the surface under that name.
func Guard(t *testing.T, name string, s Surface) {
	t.Helper()
	recording, compared := os.Getenv("EXUVIA_RECORD_RELEASE"), 0
	for _, release := range Releases(t) {
		text, err := os.ReadFile(filepath.Clean(filepath.Join(release, name+".txt")))
		if os.IsNotExist(err) || filepath.Base(release) == recording {
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		released := Surface{}
		for line := range strings.Lines(string(text)) {
			released[strings.TrimRight(line, "\r\n")] = true
		}
		compared++
		if breaks := s.breaks(released); len(breaks) > 0 {
			t.Errorf("this breaks the %s of release %s; add and deprecate instead:\n%s", name, filepath.Base(release), strings.Join(breaks, "\n"))
		}
	}
	if recording == "" && compared == 0 {
		t.Errorf("no release has a %s.txt to compare with", name)
	}
	if recording != "" && !t.Failed() {
		if err := s.record(filepath.Join(releasesDir(t), recording), name); err != nil {
			t.Fatal(err)
		}
	}
}

func (s Surface) record(dir, name string) error {
	if err := os.MkdirAll(dir, 0o750); err != nil { //nolint:gosec // A maintainer names the release.
		return err
	}
	text := strings.Join(slices.Sorted(maps.Keys(s)), "\n") + "\n"
	return os.WriteFile(filepath.Join(dir, name+".txt"), []byte(text), 0o600) //nolint:gosec // As above.
}

// Releases returns the folder of each release.
func Releases(t *testing.T) []string {
	t.Helper()
	entries, err := os.ReadDir(releasesDir(t))
	if err != nil {
		t.Fatal(err)
	}
	var folders []string
	for _, entry := range entries {
		if entry.IsDir() {
			folders = append(folders, filepath.Join(releasesDir(t), entry.Name()))
		}
	}
	return folders
}

// releasesDir is relative to the folder of whichever package is being tested.
func releasesDir(t *testing.T) string {
	t.Helper()
	for _, root := range []string{"..", "../..", "../../.."} {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			return filepath.Join(root, "internal", "compat", "releases")
		}
	}
	t.Fatal("the test does not run inside the module")
	return ""
}
