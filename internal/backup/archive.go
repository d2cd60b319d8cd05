package backup

import (
	"archive/zip"
	"compress/flate"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/chain/devnet"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

const (
	formatName    = "exuvia-backup"
	formatVersion = 1

	manifestMember = "manifest.json"
	databaseMember = "database.dump"
	chainKeyMember = local.ChainFolder + "/" + devnet.KeyFile

	maxManifestSize = 1 << 20
)

// folderMembers have the same names in a data folder. No other name is ever unpacked.
var folderMembers = []string{
	local.AdminKeyFile, local.OryKeyFile,
	chainKeyMember, local.ChainFolder + "/" + devnet.GenesisFile, local.ChainFolder + "/" + devnet.BlocksFile,
}

// A Manifest says what a backup holds.
type Manifest struct {
	Format    string    `json:"format"`
	Version   int       `json:"version"`
	CreatedAt time.Time `json:"createdAt"`
	// Migration is the last that the database had been through.
	Migration   int64  `json:"migration"`
	ChainHeight uint64 `json:"chainHeight"`
	// Files has the SHA-256 of every other member.
	Files map[string]string `json:"files"`
}

type archiveWriter struct {
	zip      *zip.Writer
	manifest Manifest
}

func newArchiveWriter(w io.Writer, manifest Manifest) *archiveWriter {
	manifest.Format, manifest.Version, manifest.Files = formatName, formatVersion, map[string]string{}
	a := &archiveWriter{zip: zip.NewWriter(w), manifest: manifest}
	// Most of a dump is vectors, on which more effort gains little.
	a.zip.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	return a
}

func (a *archiveWriter) create(name string) (io.Writer, error) {
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: a.manifest.CreatedAt}
	header.SetMode(0o600)
	return a.zip.CreateHeader(header)
}

func (a *archiveWriter) add(name string, content io.Reader) error {
	member, err := a.create(name)
	if err != nil {
		return err
	}
	a.manifest.Files[name], err = checksum(io.TeeReader(content, member))
	return err
}

func (a *archiveWriter) finish() (*Manifest, error) {
	member, err := a.create(manifestMember)
	if err != nil {
		return nil, err
	}
	if err := json.NewEncoder(member).Encode(a.manifest); err != nil {
		return nil, err
	}
	return &a.manifest, a.zip.Close()
}

func checksum(content io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, content)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// An archive is an open backup, whose members have yet to be verified.
type archive struct {
	*zip.ReadCloser
	manifest Manifest
}

func openArchive(file string) (*archive, error) {
	reader, err := zip.OpenReader(file)
	if unreadable, ok := errors.AsType[*fs.PathError](err); ok && unreadable.Op == "open" {
		return nil, err
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not a backup, or was cut short", file)
	}
	a := &archive{ReadCloser: reader}
	if err := a.readManifest(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s %w", file, err), a.Close())
	}
	return a, nil
}

func (a *archive) readManifest() error {
	member, err := a.Open(manifestMember)
	if err != nil {
		return fmt.Errorf("is not a backup, or is damaged: %w", err)
	}
	defer member.Close()
	// Only reading to the end checks the member's CRC.
	text, err := io.ReadAll(io.LimitReader(member, maxManifestSize))
	if err == nil {
		err = json.Unmarshal(text, &a.manifest)
	}
	switch m := a.manifest; {
	case m.Format == formatName && m.Version > formatVersion:
		return fmt.Errorf("has format version %d, and this release reads %d at most; use a newer release", m.Version, formatVersion)
	case err != nil || m.Format != formatName || m.Files[databaseMember] == "":
		return fmt.Errorf("is not a backup, or its %s is damaged", manifestMember)
	}
	return nil
}

func (a *archive) verify() error {
	for _, name := range slices.Sorted(maps.Keys(a.manifest.Files)) {
		member, err := a.Open(name)
		if err != nil {
			return err
		}
		sum, err := checksum(member)
		if err := errors.Join(err, member.Close()); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if sum != a.manifest.Files[name] {
			return fmt.Errorf("%s does not match its checksum", name)
		}
	}
	return nil
}

func (a *archive) has(name string) bool { return a.manifest.Files[name] != "" }
