package main

import (
	"bytes"
	"crypto/sha256"
	"io"
	"os"
	"strings"

	"github.com/exuvia-dev/exuvia/protocol"
)

// openInput opens a file, or standard input for "-".
func openInput(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	return os.Open(path) //nolint:gosec // The user names the file.
}

// readInput reads what is to be sent in one request.
func readInput(path string) ([]byte, error) {
	file, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	const limit = 32 << 20
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if len(data) > limit {
		return nil, badInput("%s is over %d MiB, which is too much to send", path, limit>>20)
	}
	return data, err
}

// readDocument reads a signed document, without the byte order mark that some editors add.
func readDocument(path string) ([]byte, error) {
	data, err := readInput(path)
	return bytes.TrimPrefix(data, []byte("\uFEFF")), err
}

// hashInput hashes a file of any size.
func hashInput(path string) (protocol.Hash, error) {
	file, err := openInput(path)
	if err != nil {
		return protocol.Hash{}, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return protocol.Hash(hash.Sum(nil)), err
}

// hashArgument reads an argument that is a hash, or else names a file to hash.
func hashArgument(arg string) (protocol.Hash, error) {
	if !strings.HasPrefix(strings.ToLower(arg), "sha256:") {
		hash, err := hashInput(arg)
		// A pipe whose command failed would otherwise put the hash of nothing on record, for good.
		if err == nil && arg == "-" && hash == protocol.HashOf(nil) {
			return hash, badInput("standard input is empty")
		}
		return hash, err
	}
	hash, err := protocol.ParseHash(arg)
	if err != nil {
		return hash, badInput("%v", err)
	}
	return hash, nil
}
