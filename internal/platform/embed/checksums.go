package embed

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

const checksumsFile = "checksums.json"

// checksums holds the SHA-256 of each of a model's files, by its path in the model.
type checksums map[string]string

func computeChecksums(dir string, files []string) (checksums, error) {
	sums := checksums{}
	for _, file := range files {
		sum, err := hashFile(filepath.Join(dir, file))
		if err != nil {
			return nil, err
		}
		sums[file] = sum
	}
	return sums, nil
}

func hashFile(path string) (string, error) {
	f, err := os.Open(filepath.Clean(path))
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// rememberedChecksums reads an operator's files again only when one has been
// replaced or written to. The cache keeps the result under a name that says so.
func rememberedChecksums(ctx context.Context, cache local.Cache, dir string, files []string) (checksums, error) {
	state := []string{dir}
	for _, file := range files {
		info, err := os.Stat(filepath.Join(dir, file))
		if err != nil {
			return nil, err
		}
		state = append(state, fmt.Sprint(file, " ", info.Size(), info.ModTime().UnixNano()))
	}
	memo, err := cache.Folder(ctx, "checksums-"+fingerprint(state...), "Reading the model in "+dir, func(memo string) error {
		sums, err := computeChecksums(dir, files)
		if err != nil {
			return err
		}
		return sums.save(memo)
	})
	if err != nil && ctx.Err() == nil {
		// A cache that is read-only costs time here, and nothing else.
		return computeChecksums(dir, files)
	} else if err != nil {
		return nil, err
	}
	return loadChecksums(memo)
}

// digest stands for the content of all the files.
func (c checksums) digest() string {
	// Maps are printed in the order of their keys.
	return fingerprint(fmt.Sprintf("%q", map[string]string(c)))
}

func (c checksums) save(dir string) error {
	data, err := json.Marshal(c)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, checksumsFile), data, 0o600)
}

func loadChecksums(dir string) (sums checksums, err error) {
	if err := readJSON(filepath.Join(dir, checksumsFile), &sums); err != nil {
		return nil, fmt.Errorf("%w: delete %s to have it made again", err, dir)
	}
	return sums, nil
}

func readJSON(path string, into any) error {
	data, err := os.ReadFile(filepath.Clean(path))
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("read %s: %w", path, err)
	}
	return nil
}

// fingerprint returns a short hash of a list of strings.
func fingerprint(values ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", values))
	return hex.EncodeToString(sum[:8])
}
