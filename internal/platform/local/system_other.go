//go:build !linux

package local

import (
	"os"
	"path/filepath"
	"syscall"
)

// inheritedHome is empty because only Linux has paths through a descriptor.
const inheritedHome = ""

// setParentDeathSignal has no equivalent here. The next start stops an orphan.
func setParentDeathSignal(*syscall.SysProcAttr, syscall.Signal) {}

// shortAlias returns a short path to an open folder, for this user's processes.
func shortAlias(folder *os.File) (path string, remove func(), err error) {
	dir, err := os.MkdirTemp("", "exuvia-")
	if err != nil {
		return "", nil, err
	}
	path = filepath.Join(dir, "s")
	return path, func() { _ = os.RemoveAll(dir) }, os.Symlink(folder.Name(), path)
}
