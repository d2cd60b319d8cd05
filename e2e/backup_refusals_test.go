package e2e

import (
	"archive/zip"
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/backup"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

const sampleBackup = "../internal/compat/releases/0.2/data/exuvia.backup"

func outsideInstallation(t *testing.T) backup.Installation {
	t.Helper()
	return backup.Installation{DataDir: t.TempDir(), PostgresURL: localtest.Postgres(t) + "&pool_max_conns=10", Cache: localtest.Cache()}
}

func namesIn(t *testing.T, dir string) []string {
	t.Helper()
	return must(fs.Glob(os.DirFS(dir), "*"))(t)
}

// repacked returns the sample with a change to one member, which the archive's own checksums don't reveal.
func repacked(t *testing.T, member, pattern, replacement string) []byte {
	t.Helper()
	sample := must(zip.OpenReader(sampleBackup))(t)
	defer sample.Close()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, f := range sample.File {
		if f.Name != member {
			check(t, archive.Copy(f))
			continue
		}
		content := regexp.MustCompile(pattern).ReplaceAll(must(fs.ReadFile(sample, member))(t), []byte(replacement))
		must(must(archive.Create(member))(t).Write(content))(t)
	}
	check(t, archive.Close())
	return file.Bytes()
}

func TestRestoreRefusesABadFile(t *testing.T) {
	whole, in, file := must(os.ReadFile(sampleBackup))(t), privateInstallation(t), filepath.Join(t.TempDir(), "bad")
	flipped := bytes.Clone(whole)
	flipped[len(whole)/2] ^= 1
	for _, c := range []struct {
		content []byte
		words   string
	}{
		{nil, "not a backup"},
		{whole[:len(whole)/2], "cut short"},
		{whole[:len(whole)-1], "cut short"},
		{flipped, "is damaged: database.dump"},
		{repacked(t, "admin.key", `^.`, "!"), "admin.key does not match its checksum"},
		{repacked(t, "manifest.json", `admin.key`, "ory.key"), "is damaged: open ory.key"},
		{repacked(t, "manifest.json", `exuvia-backup`, "other"), "not a backup"},
		{repacked(t, "manifest.json", `"version":1`, `"version":2`), "format version 2"},
		{repacked(t, "manifest.json", `"migration":\d+`, `"migration":9999`), "database at version 9999"},
	} {
		check(t, os.WriteFile(file, c.content, 0o600))
		failsWith(t, errorOf(in.Restore(t.Context(), file)), c.words)
	}
	equal(t, "what the folder holds", namesIn(t, in.DataDir), nil)
}

func TestBackupAndRestoreLoseNothing(t *testing.T) {
	in := outsideInstallation(t)
	notes := filepath.Join(in.DataDir, "notes")
	check(t, os.WriteFile(notes, []byte("mine"), 0o600))
	failsWith(t, errorOf(in.Restore(t.Context(), sampleBackup)), "not empty: it holds notes")
	failsWith(t, errorOf(in.Backup(t.Context(), notes)), "not replaced")
	equal(t, "the file in the way", string(must(os.ReadFile(filepath.Clean(notes)))(t)), "mine")
	check(t, os.Remove(notes))
	file := filepath.Join(t.TempDir(), "exuvia.backup")
	failsWith(t, errorOf(in.Backup(t.Context(), file)), "no Exuvia server has used")
	failsWith(t, errorOf(privateInstallation(t).Backup(t.Context(), file)), "give its --postgres-url")

	// This is what a restore leaves when it is killed.
	for _, name := range []string{"restore.unfinished", "admin.key"} {
		check(t, os.WriteFile(filepath.Join(in.DataDir, name), nil, 0o600))
	}
	config := apptest.Config(t)
	at(in)(&config)
	failsWith(t, errorOf(app.Start(t.Context(), config)), "run `exuvia admin restore` again")
	must(in.Restore(t.Context(), sampleBackup))(t)
	failsWith(t, errorOf(in.Restore(t.Context(), sampleBackup)), "not empty")

	elsewhere := in
	elsewhere.DataDir = t.TempDir()
	failsWith(t, errorOf(elsewhere.Restore(t.Context(), sampleBackup)), "has tables")
	equal(t, "what the refused restore left", namesIn(t, elsewhere.DataDir), []string{"exuvia.lock"})
	failsWith(t, errorOf(elsewhere.Backup(t.Context(), file)), "local chain is not in")

	earlier := must(in.Backup(t.Context(), file))(t)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	in.Progress = func(int64) { interrupt() }
	failsWith(t, errorOf(in.Backup(ctx, file)), "back up to")
	equal(t, "the backup after an interrupted one", must(backup.Check(file))(t), earlier)
	equal(t, "its neighbours", namesIn(t, filepath.Dir(file)), []string{"exuvia.backup"})
}

func TestABackupHasTheChainUpToItsDatabase(t *testing.T) {
	in, file := outsideInstallation(t), filepath.Join(t.TempDir(), "exuvia.backup")
	sample := must(in.Restore(t.Context(), sampleBackup))(t)
	blocks := filepath.Join(in.DataDir, "chain", "blocks.rlp")
	check(t, os.Truncate(blocks, must(os.Stat(blocks))(t).Size()-1))
	failsWith(t, errorOf(in.Backup(t.Context(), file)), "restart the server")
	w := newWorld(t, at(in))
	must(w.operator(t).AnchorHealth(t.Context()))(t)
	check(t, w.server.Close())
	equal(t, "the mended blocks", must(in.Backup(t.Context(), file))(t).Files["chain/blocks.rlp"], sample.Files["chain/blocks.rlp"])

	// A snapshot can fall between the making of a block and the database's learning of it.
	conn := must(pgx.Connect(t.Context(), strings.Replace(in.PostgresURL, "&pool_max_conns=10", "", 1)))(t)
	defer conn.Close(t.Context())
	must(conn.Exec(t.Context(), `UPDATE batches SET block_time = NULL WHERE block_number = $1`, sample.ChainHeight))(t)
	equal(t, "the height", must(in.Backup(t.Context(), file))(t).ChainHeight, sample.ChainHeight-1)
}
