package local

import (
	"fmt"
	"os"
	"syscall"
)

// inheritedHome is how a child names the folder that it was handed as its first
// extra file. The path skips the folders above, which the child may not enter.
const inheritedHome = "/proc/self/fd/3"

func setParentDeathSignal(attr *syscall.SysProcAttr, signal syscall.Signal) {
	attr.Pdeathsig = signal
}

// shortAlias returns a short path to an open folder, for this user's processes.
func shortAlias(folder *os.File) (path string, remove func(), err error) {
	return fmt.Sprintf("/proc/%d/fd/%d", os.Getpid(), folder.Fd()), nil, nil
}
