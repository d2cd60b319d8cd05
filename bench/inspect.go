package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

// scratch names a data folder that no earlier run has left anything in.
func scratch(part string) string { return part + "-" + rand.Text()[:4] }

// databaseURL names the server's private PostgreSQL.
func (s *server) databaseURL() string {
	socket, _ := filepath.Abs(filepath.Join(s.data, "postgres")) // Connecting reports a wrong path.
	return "postgres://exuvia@/exuvia?host=" + url.QueryEscape(socket)
}

// execute runs SQL on the server's database.
func (s *server) execute(ctx context.Context, sql string) error {
	conn, err := pgx.Connect(ctx, s.databaseURL())
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

// vitals are what a server says of itself at /metrics.
type vitals struct{ resident, statements, subscriptions, tableSearches float64 }

func (s *server) vitals(ctx context.Context) (v vitals, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.url+"/metrics", nil)
	if err != nil {
		return v, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return v, err
	}
	defer response.Body.Close()
	wanted := map[string]*float64{
		"process_resident_memory_bytes": &v.resident, "exuvia_sql_statements_total": &v.statements, "exuvia_subscriptions": &v.subscriptions,
		"exuvia_table_searches_total": &v.tableSearches,
	}
	for lines := bufio.NewScanner(response.Body); err == nil && lines.Scan(); {
		if name, value, _ := strings.Cut(lines.Text(), " "); wanted[name] != nil {
			*wanted[name], err = strconv.ParseFloat(value, 64)
			delete(wanted, name)
		}
	}
	for name := range wanted {
		return v, fmt.Errorf("/metrics does not give %s", name)
	}
	return v, err
}
