package backup

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// dump adds what pg_dump sees in the snapshot to the archive.
func (in Installation) dump(ctx context.Context, database, snapshot string, to *archiveWriter) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	p, err := in.program(ctx, "pg_dump", database, "--snapshot", snapshot, "--format", "custom", "--compress", "0")
	if err != nil {
		return err
	}
	output, err := p.StdoutPipe()
	if err != nil {
		return err
	}
	if err := p.Start(); err != nil {
		return err
	}
	if err := to.add(databaseMember, &meter{Reader: output, report: in.Progress}); err != nil {
		cancel()
		_ = p.Wait() // It would only tell that it was killed.
		return err
	}
	return p.explain(p.Wait())
}

// load runs the archive's dump in one transaction, so a failure leaves the database empty.
func (in Installation) load(ctx context.Context, database string, from *archive) error {
	// Only a superuser may comment on the extension, and the new owner need not be one.
	p, err := in.program(ctx, "pg_restore", database, "--single-transaction", "--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces")
	if err != nil {
		return err
	}
	dump, err := from.Open(databaseMember)
	if err != nil {
		return err
	}
	defer dump.Close()
	p.Stdin = &meter{Reader: dump, report: in.Progress}
	return p.explain(p.Run())
}

// A program is one of PostgreSQL's clients.
type program struct {
	*exec.Cmd
	complaints strings.Builder
}

func (in Installation) program(ctx context.Context, name, database string, args ...string) (*program, error) {
	address, password, err := forLibpq(database)
	if err != nil {
		return nil, err
	}
	bin, err := filepath.Abs(in.Bin)
	if in.Bin == "" {
		bin, err = in.Cache.PostgresBin(ctx)
	}
	if err != nil {
		return nil, err
	}
	args = append(args, "--no-password", "--dbname", address)
	p := &program{Cmd: exec.CommandContext(ctx, filepath.Join(bin, name), args...)} //nolint:gosec // The program is a pinned one, or the operator's.
	p.Stderr = &p.complaints
	if password != "" {
		p.Env = append(os.Environ(), "PGPASSWORD="+password)
	}
	return p, nil
}

func (p *program) explain(err error) error {
	if err == nil {
		return nil
	}
	// The lines after the first can quote a row, with its author's text.
	first, _, _ := strings.Cut(p.complaints.String(), "\n")
	return fmt.Errorf("%s failed (%w): %s", filepath.Base(p.Path), err, first)
}

// pgxOnly matches pgx's own parameters, and the server's settings that it passes on but libpq refuses.
var pgxOnly = regexp.MustCompile(`^(default_query_exec_mode|pool_.*|.*_cache_capacity|(idle_.*|statement|lock|transaction)_timeout|timezone)$`)

// forLibpq takes out of a server's URL what only pgx knows, and the password,
// since every user of a machine can read a command line.
func forLibpq(database string) (address, password string, err error) {
	u, err := url.Parse(database)
	if err != nil || u.Scheme != "postgres" && u.Scheme != "postgresql" {
		return "", "", errMalformedURL
	}
	query := u.Query()
	password = query.Get("password")
	if given, ok := u.User.Password(); ok {
		password, u.User = given, url.User(u.User.Username())
	}
	maps.DeleteFunc(query, func(name string, _ []string) bool { return name == "password" || pgxOnly.MatchString(name) })
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20") // To libpq a plus sign is not a space.
	return u.String(), password, nil
}

// A meter reports how much has been read through it.
type meter struct {
	io.Reader
	bytes  int64
	report func(bytes int64)
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	if m.bytes += int64(n); m.report != nil {
		m.report(m.bytes)
	}
	return n, err
}
