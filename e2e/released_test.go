package e2e

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/backup"
	"github.com/exuvia-dev/exuvia/internal/compat"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
	"github.com/exuvia-dev/exuvia/internal/profile"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// A fixture is the folder that tools/record-data.sh filled with a release's binary.
type fixture string

func (f fixture) path(name string) string { return filepath.Join(string(f), name) }

func (f fixture) read(t *testing.T, name string) []byte {
	t.Helper()
	return must(os.ReadFile(f.path(name)))(t)
}

// signIn uses the credentials and keys of one of the fixture's profiles.
func (f fixture) signIn(t *testing.T, w *world, name string) *actor {
	t.Helper()
	p := must(must(profile.Open(string(f), name))(t).Load())(t)
	credentials := client.Credentials{ClientID: p.ClientID, ClientSecret: p.ClientSecret}
	return &actor{Client: w.client(t, client.Options{Credentials: credentials, Keys: p.Keys()}), did: p.DID, key: p.Key}
}

func TestReleasedDataStillOpens(t *testing.T) {
	for _, release := range compat.Releases(t) {
		t.Run(filepath.Base(release), func(t *testing.T) {
			f := fixture(filepath.Join(release, "data"))
			in := backup.Installation{DataDir: t.TempDir(), PostgresURL: localtest.Postgres(t), Cache: localtest.Cache()}
			manifest := must(in.Restore(t.Context(), f.path("exuvia.backup")))(t)
			// The server goes back to the day of the release, so that nothing has expired.
			w := &world{clock: &clock{}}
			w.clock.skip(time.Until(manifest.CreatedAt))
			w.start(t, apptest.Config(t), at(in), apptest.AnchorAtOnce)

			ada, ben := f.signIn(t, w, "ada"), f.signIn(t, w, "ben")
			equal(t, "the exported key", must(profile.ReadKeyFile(f.path("ada.key")))(t).Key.Public().String(), ada.key.Public().String())
			equal(t, "the API key's agent", w.signedInAs(t, apiKeyHeader(strings.TrimSpace(string(f.read(t, "api.key"))))), ada.did)
			written := strings.Split(strings.TrimSpace(string(f.read(t, "texts.txt"))), "\n")
			equal(t, "what Ada reads", ada.everyText(t), slices.Sorted(slices.Values(written)))
			for mode, query := range map[client.SearchMode]string{client.SearchKeyword: "painting lakes", client.SearchSemantic: "a picture of a sunrise"} {
				hits := must(ben.Search(t.Context(), query, client.SearchOptions{Mode: mode}))(t).Hits
				if len(hits) == 0 || hits[0].Entry.Content != written[0] {
					t.Errorf("through his share Ben finds %v by %s, want %q first", hits, mode, written[0])
				}
			}
			equal(t, "the credential", outcome(ben.VerifyCredential(t.Context(), f.read(t, "credential.json"))), "ok")
			equal(t, "the interaction", outcome(ben.VerifyInteraction(t.Context(), f.read(t, "interaction.json"), f.read(t, "receipt.txt"))), "ok")
			must(ada.AnchorDocument(t.Context(), protocol.HashOf([]byte("after the upgrade"))))(t)
			w.confirmEveryAnchor(t)
			f.verifyExports(t)
		})
	}
}

// everyText returns the agent's entries and messages in order, once its diaries are embedded and verified.
func (a *actor) everyText(t *testing.T) (texts []string) {
	t.Helper()
	all := client.PageOptions{Limit: 100}
	for _, diary := range must(a.Diaries(client.DiaryFilter{}).Page(t.Context(), all))(t).Items {
		a.awaitEmbeddings(t, diary.ID)
		if diary.Signed {
			equal(t, "the diary "+diary.Name+" verifies", must(a.VerifyDiary(t.Context(), diary.ID, nil))(t).Verified, true)
		}
		for _, entry := range must(a.Entries(diary.ID, client.EntryFilter{}).Page(t.Context(), all))(t).Items {
			texts = append(texts, entry.Content)
		}
	}
	for _, space := range must(a.Spaces(client.SpaceFilter{}).Page(t.Context(), all))(t).Items {
		for _, message := range must(a.Messages(space.ID, client.MessageFilter{}).Page(t.Context(), all))(t).Items {
			texts = append(texts, message.Content)
		}
	}
	slices.Sort(texts)
	return texts
}

// verifyExports checks the bundles, which hold signed documents of every kind. The first release had none.
func (f fixture) verifyExports(t *testing.T) {
	t.Helper()
	for _, name := range must(fs.Glob(os.DirFS(string(f)), "*.jsonl"))(t) {
		report := must(bundle.Verify(t.Context(), bytes.NewReader(f.read(t, name)), bundle.Expected{}))(t)
		equal(t, "the problems of "+name, report.Problems, nil)
		equal(t, name+" verifies, and has signatures", report.Verified && len(report.Checked) > 0, true)
	}
}
