package local

import "os"

// Secret is DataDir.Secret without the lock.
func Secret(dataDir, name string) (string, error) {
	if err := os.MkdirAll(dataDir, 0o700); err != nil {
		return "", err
	}
	return (&DataDir{Path: dataDir}).Secret(name)
}
