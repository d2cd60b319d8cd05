package e2e

import (
	"bufio"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/app/apptest"
	"github.com/exuvia-dev/exuvia/internal/platform/local/localtest"
)

// fails returns what a command that must fail prints.
func (m machine) fails(t *testing.T, args ...string) error {
	t.Helper()
	output, err := m.command(t, args...).CombinedOutput()
	if err == nil {
		t.Fatalf("exuvia %s succeeded:\n%s", strings.Join(args, " "), output)
	}
	return fmt.Errorf("%w: %s", err, output)
}

func TestAnInterruptedDownloadLeavesNothingBehind(t *testing.T) {
	asked := make(chan struct{})
	announce := sync.OnceFunc(func() { close(asked) })
	index := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		announce()
		<-r.Context().Done()
	}))
	defer index.Close()
	for name, value := range map[string]string{"PIP_CONFIG_FILE": os.DevNull, "PIP_INDEX_URL": index.URL, "PIP_EXTRA_INDEX_URL": "", "no_proxy": "127.0.0.1"} {
		t.Setenv(name, value)
	}
	cache := localtest.TempDir(t)
	server := newMachine(t).spawn(t, "serve", "--listen", "127.0.0.1:0", "--cache", cache)
	select {
	case <-asked:
	case <-server.exited:
		t.Fatalf("the server ended with:\n%s", &server.output)
	}
	check(t, server.Process.Signal(os.Interrupt))
	<-server.exited
	failsWith(t, fmt.Errorf("%s", &server.output), "interrupted while starting")
	equal(t, "what the cache holds", namesIn(t, cache), must(fs.Glob(os.DirFS(cache), "*.lock"))(t))
}

// smallDisk returns a file system of its own. It is mounted where only a child process sees
// it, so it ends with the test, and is reached through that child.
func smallDisk(t *testing.T, size string) string {
	t.Helper()
	dir, namespaces := localtest.TempDir(t), "-m"
	if os.Geteuid() != 0 {
		namespaces = "-Urm"
	}
	holder := exec.CommandContext(t.Context(), "unshare", namespaces, "sh", "-c", //nolint:gosec // The test chooses the arguments.
		`mount -t tmpfs -o "size=$1" tmpfs "$0" && echo && exec cat`, dir, size)
	must(holder.StdinPipe())(t)
	mounted := bufio.NewReader(must(holder.StdoutPipe())(t))
	err := holder.Start()
	t.Cleanup(func() { _ = holder.Wait() })
	if err == nil {
		_, err = mounted.ReadByte()
	}
	if err != nil {
		t.Skipf("this system does not let a test mount a file system: %v", err)
	}
	return fmt.Sprintf("/proc/%d/root%s", holder.Process.Pid, dir)
}

// fill takes all the room on a disk, until free is called.
func fill(t *testing.T, disk string) (free func()) {
	t.Helper()
	ballast := must(os.CreateTemp(disk, "ballast"))(t)
	var err error
	for chunk := make([]byte, 1<<20); err == nil; {
		_, err = ballast.Write(chunk)
	}
	failsWith(t, err, syscall.ENOSPC.Error())
	check(t, ballast.Close())
	return func() { check(t, os.Remove(ballast.Name())) }
}

func TestASecondServerIsRefusedAndTheFirstGoesOn(t *testing.T) {
	m, in := newMachine(t), privateInstallation(t)
	w := newWorld(t, at(in))
	failsWith(t, m.fails(t, "serve", "--listen", w.hook.Load().Host), "address already in use; choose another address with --listen")
	failsWith(t, m.fails(t, "serve", "--listen", "127.0.0.1:0", "--data", in.DataDir), "another Exuvia server is using "+in.DataDir)
	ada := w.founder(t)
	ada.write(t, ada.diary(t, "notes", client.VisibilityPrivate), "Written after both were refused.")
}

func TestAFullDiskLosesNothing(t *testing.T) {
	disk, m := smallDisk(t, "100m"), newMachine(t)
	in := privateInstallation(t)
	in.DataDir = filepath.Join(disk, "data")
	w := newWorld(t, at(in))
	ada := w.founder(t)
	diary := ada.diary(t, "notes", client.VisibilityPrivate)
	ada.write(t, diary, "Written while there was room.")

	file := filepath.Join(disk, "exuvia.backup")
	earlier := m.run(t, "admin", "backup", file, "--data", in.DataDir, "--json")

	free := fill(t, disk)
	stored := 1
	var err error
	for ; err == nil; stored++ {
		_, err = ada.CreateEntry(t.Context(), client.NewEntry{DiaryID: diary, Content: fmt.Sprint("Written on a full disk: ", stored)})
	}
	equal(t, "the reason", refused(t, client.CodeUnavailable, err).Reason, "DISK_FULL")
	failsWith(t, m.fails(t, "admin", "backup", file, "--data", in.DataDir), "The disk is full")
	equal(t, "the earlier backup", m.run(t, "admin", "restore", file, "--dry-run", "--json"), earlier)
	failsWith(t, m.fails(t, "admin", "restore", file, "--data", filepath.Join(disk, "restored")), "The disk is full")
	failsWith(t, m.fails(t, "serve", "--listen", "127.0.0.1:0", "--data", filepath.Join(disk, "new")), "The disk is full")

	free()
	ada.write(t, diary, "Written once there was room again.")
	check(t, w.server.Close())
	w.start(t, apptest.Config(t), at(in), func(c *app.Config) { c.Listen = w.hook.Load().Host })
	equal(t, "the entries", must(ada.Entries(diary, client.EntryFilter{}).Page(t.Context(), client.PageOptions{}))(t).Total, stored)
}
