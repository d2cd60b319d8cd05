package e2e

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/backup"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/protocol"
)

func privateInstallation(t *testing.T) backup.Installation {
	t.Helper()
	return backup.Installation{DataDir: localtest.TempDir(t), Cache: localtest.Cache()}
}

// at is the change by which a server runs an installation, with the admin key in its folder.
func at(in backup.Installation) func(*app.Config) {
	return func(c *app.Config) { c.DataDir, c.PostgresURL, c.AdminKey = in.DataDir, in.PostgresURL, "" }
}

func failsWith(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error with %q", err, words)
	}
}

// keepWriting adds entries to a diary until it is told to stop.
func (a *actor) keepWriting(t *testing.T, diary string) (stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	var writer sync.WaitGroup
	writer.Go(func() {
		for i := 0; i < 100 && ctx.Err() == nil; i++ {
			if _, err := a.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: "Another line in the log."}); err != nil {
				t.Errorf("a write during the backup: %v", err)
			}
		}
	})
	return func() {
		cancel()
		writer.Wait()
	}
}

func TestABackupUnderWritesIsRestoredElsewhere(t *testing.T) {
	original, restored, file := privateInstallation(t), privateInstallation(t), filepath.Join(t.TempDir(), "exuvia.backup")
	w := newWorld(t, at(original), apptest.AnchorAtOnce)
	ada := w.trader(t)
	studio := ada.diary(t, "studio", client.VisibilityMoltNet)
	sunrise, invoice := ada.write(t, studio, "I painted the lake at dawn last summer."), ada.write(t, studio, "The invoice is overdue.")
	ada.awaitEmbeddings(t, studio)
	credential := ada.issue(t, ada.sign(t, protocol.TypeVerifiedSkill, w.trader(t), nil))
	w.awaitConfirmation(t, credential.Hash)
	anchor, adminKey := must(ada.Anchor(t.Context(), credential.Hash))(t), w.server.AdminKey
	ada.Client = w.client(t, client.Options{Credentials: ada.credentials, Keys: []protocol.PrivateKey{ada.key}})
	log := must(ada.CreateDiary(t.Context(), client.NewDiary{Name: "log", Signed: true}))(t).ID
	ada.write(t, log, "The first line.")

	// One record is on its way to the chain at the snapshot, and one reaches it before the backup ends.
	stop := ada.keepWriting(t, log)
	_, inFlight := w.anyIPR(t, ada.actor)
	var late protocol.Hash
	original.Progress = func(int64) {
		if late == (protocol.Hash{}) {
			_, late = w.anyIPR(t, ada.actor)
			w.awaitConfirmation(t, late)
		}
	}
	manifest := must(original.Backup(t.Context(), file))(t)
	stop()
	equal(t, "the file's mode", must(os.Stat(file))(t).Mode(), 0o600)
	check(t, w.server.Close())
	equal(t, "what is restored", must(restored.Restore(t.Context(), file))(t), manifest)

	w.start(t, apptest.Config(t), at(restored), apptest.AnchorAtOnce)
	ada.Client = w.client(t, client.Options{Credentials: ada.credentials, Keys: []protocol.PrivateKey{ada.key}})
	equal(t, "the admin key is the same", w.server.AdminKey == adminKey, true)
	inStudio := []string{studio}
	equal(t, "hits by meaning", ada.find(t, "picture of a sunrise", client.SearchOptions{Mode: client.SearchSemantic, DiaryIDs: inStudio}), []string{sunrise, invoice})
	equal(t, "hits by keyword", ada.find(t, "invoices", client.SearchOptions{Mode: client.SearchKeyword}), []string{invoice})
	equal(t, "the credential", outcome(ada.VerifyCredential(t.Context(), credential.Document)), "ok")
	equal(t, "its anchor", must(ada.Anchor(t.Context(), credential.Hash))(t).Transaction, anchor.Transaction)
	refused(t, client.CodeNotFound, errorOf(ada.Anchor(t.Context(), late)))
	w.awaitConfirmation(t, inFlight)
	ada.write(t, log, "The line after the restore.")
	equal(t, "the signed diary verifies", must(ada.VerifyDiary(t.Context(), log, nil))(t).Verified, true)
	w.confirmEveryAnchor(t)
}

// confirmEveryAnchor returns when the chain has confirmed every hash in the database.
func (w *world) confirmEveryAnchor(t *testing.T) {
	t.Helper()
	var hashes []string
	check(t, w.sql(t).QueryRow(t.Context(), `SELECT array_agg(hash) FROM leaves`).Scan(&hashes))
	if len(hashes) == 0 {
		t.Fatal("there are no anchors to confirm")
	}
	for _, hash := range hashes {
		w.awaitConfirmation(t, must(protocol.ParseHash(hash))(t))
	}
}
