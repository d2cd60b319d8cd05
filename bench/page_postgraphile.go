package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
)

var (
	//go:embed peers/postgraphile/package.json peers/postgraphile/server.js
	postGraphileFiles embed.FS
	//go:embed peers/postgraphile/policy.sql
	postGraphilePolicy string
)

// postGraphileQuery asks for what [pageQuery] does, under the same names.
const postGraphileQuery = `query($id: UUID!) { diary: diaryByRowId(rowId: $id) {
	entries: entriesByDiaryId(first: 20, orderBy: [CREATED_AT_DESC, ROW_ID_DESC]) {
		nodes { id: rowId title content tags createdAt author: agentByAuthorId { id: rowId did } diary: diaryByDiaryId { id: rowId name } }
		pageInfo { hasNextPage endCursor } } } }`

// postGraphile serves the database of one of our servers.
type postGraphile struct {
	cmd         *exec.Cmd
	url, secret string
}

func startPostGraphile(ctx context.Context, peers string, beside *server) (*postGraphile, error) {
	folder, err := filepath.Abs(filepath.Join(peers, "postgraphile"))
	if err == nil {
		err = errors.Join(installPostGraphile(ctx, folder), beside.execute(ctx, postGraphilePolicy))
	}
	if err != nil {
		return nil, err
	}
	p := &postGraphile{secret: rand.Text() + rand.Text()}
	p.cmd = exec.CommandContext(ctx, filepath.Join(folder, "node_modules", ".bin", "node"), "server.js") //nolint:gosec // The developer names the folder.
	var complaints bytes.Buffer                                                                          // It always has some, about tables that the page does not touch.
	p.cmd.Dir, p.cmd.Stderr = folder, &complaints
	p.cmd.Env = append(os.Environ(), "NODE_ENV=production", "GRAPHILE_ENV=production", "DATABASE_URL="+beside.databaseURL(), "JWT_SECRET="+p.secret)
	output, err := p.cmd.StdoutPipe()
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	if p.url = awaitURL(output); p.url == "" {
		p.stop()
		return nil, fmt.Errorf("PostGraphile did not start:\n%s", &complaints)
	}
	return p, nil
}

func installPostGraphile(ctx context.Context, folder string) error {
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	for _, name := range []string{"package.json", "server.js"} {
		text, err := fs.ReadFile(postGraphileFiles, "peers/postgraphile/"+name)
		if err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), text, 0o600)); err != nil {
			return err
		}
	}
	install := exec.CommandContext(ctx, "npm", "install", "--no-audit", "--no-fund")
	install.Dir = folder
	if output, err := install.CombinedOutput(); err != nil {
		return fmt.Errorf("install PostGraphile: %w\n%s", err, output)
	}
	return nil
}

func (p *postGraphile) stop() {
	_ = p.cmd.Process.Signal(os.Interrupt) // It may have ended already.
	_ = p.cmd.Wait()                       // It reports the signal.
}

// pageCalls has each agent ask for its own diary, with a token that needs no look-up.
func (p *postGraphile) pageCalls(agents []*member, expected []entryPage) (calls []call, err error) {
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.HS256, Key: []byte(p.secret)}, nil)
	if err != nil {
		return nil, err
	}
	for i, a := range agents {
		token, err := jwt.Signed(signer).Claims(jwt.Claims{Subject: a.id}).Serialize()
		if err != nil {
			return nil, err
		}
		calls = append(calls, newCall(p.url, token, postGraphileQuery, map[string]any{"id": a.diary}, samePage(&expected[i])))
	}
	return calls, nil
}
