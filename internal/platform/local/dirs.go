package local

import (
	"os"
	"path/filepath"
	"runtime"
)

const (
	systemDataDir  = "/var/lib/exuvia"
	systemCacheDir = "/var/cache/exuvia"
)

// DefaultDataDir returns the folder for state when the operator names none:
// the user's own data folder, or the system's for root and for an account
// without a home.
func DefaultDataDir() string {
	if isRoot() {
		return systemDataDir
	}
	if xdg := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(xdg) {
		return filepath.Join(xdg, "exuvia")
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return systemDataDir
	}
	if runtime.GOOS == "darwin" {
		// The folder named exuvia there holds the CLI's profiles.
		return filepath.Join(home, "Library", "Application Support", "exuvia-server")
	}
	return filepath.Join(home, ".local", "share", "exuvia")
}

// DefaultCacheDir is like [DefaultDataDir], for downloads.
func DefaultCacheDir() string {
	dir, err := os.UserCacheDir()
	if err != nil || isRoot() {
		return systemCacheDir
	}
	return filepath.Join(dir, "exuvia")
}

// BundleDir returns where a release's archive has the downloads that it
// carries: lib/exuvia, beside the folder of this program.
func BundleDir() string {
	program, err := os.Executable()
	if err == nil {
		program, err = filepath.EvalSymlinks(program)
	}
	// In a folder of another name, such as /tmp/x, the neighbours may be anyone's.
	if err != nil || filepath.Base(filepath.Dir(program)) != "bin" {
		return ""
	}
	return filepath.Join(program, "..", "..", "lib", "exuvia")
}

func isRoot() bool { return os.Geteuid() == 0 }
