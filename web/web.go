// Package web holds the pages that the server embeds. They load nothing from
// other hosts.
package web

import (
	"embed"
	"io/fs"
	"net/http"
	"path"
)

// `make build` copies GraphiQL's scripts here from npm. Without them the server
// still builds.
//
//go:embed graphiql/static
var files embed.FS

const (
	folder = "graphiql/static"
	// GraphiQL sets inline styles, and its stylesheet holds its fonts.
	policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; img-src 'self' data:; frame-ancestors 'none'"
)

// Mount adds the pages' routes.
func Mount(mux *http.ServeMux) {
	mux.HandleFunc("GET /graphiql", GraphiQL)
	mux.HandleFunc("GET /graphiql/{file}", GraphiQL)
	mountDashboard(mux, dashboardFiles)
}

// GraphiQL serves the page, or the file in the route's {file}.
func GraphiQL(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	if name == "" {
		name = "page.html"
		if _, err := fs.Stat(files, folder+"/graphiql.min.js"); err != nil {
			name = "missing.html"
		}
	}
	w.Header().Set("Content-Security-Policy", policy)
	http.ServeFileFS(w, r, files, path.Join(folder, path.Base(name)))
}
