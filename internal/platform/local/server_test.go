package local

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/redis/go-redis/v9"
)

var testCache = Cache{Dir: cmp.Or(os.Getenv("EXUVIA_CACHE"), DefaultCacheDir())}

// parentVariable names a data folder, and makes the test binary a parent to kill.
const parentVariable = "EXUVIA_TEST_PARENT"

func TestMain(m *testing.M) {
	if dir := os.Getenv(parentVariable); dir != "" {
		if err := actAsParent(dir); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	m.Run()
}

func actAsParent(dir string) error {
	postgres, err := StartPostgres(context.Background(), testCache, dir)
	if err != nil {
		return err
	}
	valkey, err := StartValkey(context.Background(), testCache, dir)
	if err != nil {
		return err
	}
	fmt.Println(postgres.URL)
	_, err = io.Copy(io.Discard, os.Stdin)
	return errors.Join(err, valkey.Stop(), postgres.Stop())
}

// startParent returns a process that runs both servers, and its PostgreSQL's URL.
func startParent(t *testing.T, dir string) (*exec.Cmd, string) {
	t.Helper()
	parent := command(must(os.Executable())(t))
	parent.Env = append(os.Environ(), parentVariable+"="+dir)
	parent.Stderr = t.Output()
	must(parent.StdinPipe())(t)
	stdout := must(parent.StdoutPipe())(t)
	check(t, parent.Start())
	return parent, strings.TrimSpace(must(bufio.NewReader(stdout).ReadString('\n'))(t))
}

func kill(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	check(t, cmd.Process.Kill())
	wantError(t, cmd.Wait(), "killed")
}

func start(t *testing.T, starter func(context.Context, Cache, string) (*Server, error), cache Cache, dir string) *Server {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := must(starter(ctx, cache, dir))(t)
	t.Cleanup(func() { _ = s.Stop() })
	return s
}

func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn := must(pgx.Connect(t.Context(), url))(t)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func wantValue(t *testing.T, url, query, want string) {
	t.Helper()
	var got string
	check(t, connect(t, url).QueryRow(t.Context(), query).Scan(&got))
	if got != want {
		t.Errorf("%s = %q, want %q", query, got, want)
	}
}

func ping(t *testing.T, url string) {
	t.Helper()
	client := redis.NewClient(must(redis.ParseURL(url))(t))
	defer client.Close()
	check(t, client.Ping(t.Context()).Err())
}

func TestAwkwardFolders(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o077))
	psql := filepath.Join(must(testCache.PostgresBin(t.Context()))(t), "psql")
	for name, dir := range map[string]string{
		"odd":  `a b+'é"%41&#?$x`,
		"long": strings.Repeat("long, ", 30),
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			ping(t, start(t, StartValkey, testCache, dir).URL)
			url := start(t, StartPostgres, testCache, dir).URL
			wantValue(t, url, "SELECT current_database()", "exuvia")
			check(t, run(t.Context(), command(psql, "-X", "-c", "CREATE EXTENSION vector", url)))
			for _, home := range []string{"postgres", "valkey"} {
				if mode := must(os.Stat(filepath.Join(dir, home)))(t).Mode().Perm(); mode != 0o700 {
					t.Errorf("%s has mode %v, want 0700", home, mode)
				}
			}
		})
	}
}

func TestPostgres(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// This is what an interrupted initdb leaves.
	check(t, os.MkdirAll(filepath.Join(dir, "postgres", "data.partial", "base"), 0o700))
	s := start(t, StartPostgres, testCache, dir)
	for setting, want := range map[string]string{
		"listen_addresses": "", "jit": "off", "timezone": "UTC", "fsync": "on", "synchronous_commit": "on",
	} {
		wantValue(t, s.URL, "SHOW "+setting, want)
	}
	if group := must(syscall.Getpgid(s.process.Pid))(t); group == syscall.Getpgrp() {
		t.Error("Ctrl-C would reach the server")
	}
	_, err := StartPostgres(t.Context(), testCache, dir)
	wantError(t, err, "another Exuvia server")

	conn := connect(t, s.URL)
	must(conn.Exec(t.Context(), "CREATE TABLE notes (text text UNIQUE); INSERT INTO notes VALUES ('confidence')"))(t)
	_, err = conn.Exec(t.Context(), "INSERT INTO notes VALUES ($1)", "confidence")
	wantError(t, err, "duplicate key")
	_, err = conn.Exec(t.Context(), "SELECT 'confidence'::uuid")
	wantError(t, err, "confidence")

	check(t, s.Stop())
	check(t, s.Stop())
	log := string(must(os.ReadFile(filepath.Clean(dir + "/postgres.log")))(t))
	if strings.Contains(log, "confidence") || !strings.Contains(log, "database system is shut down") {
		t.Errorf("the log should tell of the shutdown and hold no user's text:\n%s", log)
	}
	wantValue(t, start(t, StartPostgres, testCache, dir).URL, "SELECT text FROM notes", "confidence")
}

func TestPostgresFailures(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := start(t, StartPostgres, testCache, dir)
	check(t, s.process.Kill())
	<-s.Done()
	wantError(t, s.Err(), "PostgreSQL exited", "killed", "ready to accept connections")
	waitForExit(t, dir, "postgres")

	// The dead server's process ID now belongs to a living process.
	bystander := command("sleep", "600")
	bystander.SysProcAttr.Credential = accountOf(t, dir)
	check(t, bystander.Start())
	defer kill(t, bystander)
	for _, name := range []string{"postgres.pid", "postgres/data/postmaster.pid", "postgres/" + postgresSocket + ".lock"} {
		check(t, os.WriteFile(filepath.Join(dir, name), fmt.Appendln(nil, bystander.Process.Pid), 0o600))
	}
	check(t, start(t, StartPostgres, testCache, dir).Stop())

	check(t, os.WriteFile(filepath.Join(dir, "postgres/data/postgresql.conf"), []byte("nonsense = 1\n"), 0o600))
	_, err := StartPostgres(t.Context(), testCache, dir)
	wantError(t, err, `unrecognized configuration parameter "nonsense"`)
}

// accountOf returns whom root runs the PostgreSQL in dir as, or nil for others.
func accountOf(t *testing.T, dir string) *syscall.Credential {
	if !isRoot() {
		return nil
	}
	folder := must(os.Open(filepath.Clean(dir + "/postgres")))(t)
	defer folder.Close()
	return must(ownerOf(folder))(t)
}

// waitForExit returns when every process of the named server has exited.
func waitForExit(t *testing.T, dir, name string) {
	t.Helper()
	h := home{folder: must(os.Open(filepath.Clean(dir + "/" + name)))(t)}
	defer h.folder.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 4*stopTimeout)
	defer cancel()
	check(t, poll(ctx, h.tryLockFolder))
}

func TestKilledParent(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	parent, url := startParent(t, dir)
	must(connect(t, url).Exec(t.Context(), "CREATE TABLE notes AS SELECT 'kept' AS text"))(t)
	kill(t, parent)

	parent, url = startParent(t, dir)
	wantValue(t, url, "SELECT text FROM notes", "kept")
	kill(t, parent)

	if runtime.GOOS == "linux" {
		waitForExit(t, dir, "postgres")
		waitForExit(t, dir, "valkey")
	}
	ping(t, start(t, StartValkey, testCache, dir).URL)
	wantValue(t, start(t, StartPostgres, testCache, dir).URL, "SELECT text FROM notes", "kept")
}

func TestOrphanIsStopped(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	h := must(claimHome(t.Context(), dir, "valkey", syscall.SIGKILL))(t)
	orphan := h.command("sleep", "600")
	check(t, orphan.Start())
	check(t, h.recordPID(orphan.Process.Pid))
	h.release()

	ping(t, start(t, StartValkey, testCache, dir).URL)
	wantError(t, orphan.Wait(), "killed")
}

func TestClosedCache(t *testing.T) {
	t.Parallel()
	cache := Cache{Dir: filepath.Join(t.TempDir(), "my cache")}
	check(t, os.Mkdir(cache.Dir, 0o700))
	fetched := must(testCache.unpacked(t.Context(), postgresWheel))(t)
	check(t, os.CopyFS(filepath.Join(cache.Dir, postgresWheel.folderName()), os.DirFS(fetched)))

	wantValue(t, start(t, StartPostgres, cache, t.TempDir()).URL, "SELECT current_user::text", "exuvia")
	if mode := must(os.Stat(cache.Dir))(t).Mode().Perm(); mode != 0o700 {
		t.Errorf("the cache was opened up to %v", mode)
	}
}

func BenchmarkSecondStart(b *testing.B) {
	dir := b.TempDir()
	cycle := func() {
		s, err := StartPostgres(b.Context(), testCache, dir)
		if err != nil {
			b.Fatal(err)
		}
		if err := s.Stop(); err != nil {
			b.Fatal(err)
		}
	}
	cycle()
	for b.Loop() {
		cycle()
	}
}
