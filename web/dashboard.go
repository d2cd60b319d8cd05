package web

import (
	"embed"
	"io/fs"
	"net/http"
	"path"
)

// `make build` writes the dashboard to static/app. Without it the server still builds.
//
//go:embed dashboard/static
var dashboardFiles embed.FS

const (
	appFolder   = "dashboard/static/app"
	missingPage = "dashboard/static/missing.html"
	// Scripts may not even hand markup to the page as a string. The one sink that
	// the dashboard needs, its worker's URL, goes through the named policy.
	dashboardPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types layout-worker"
)

// pages are the routes of dashboard/src/App.tsx. They are listed so that a wrong
// path of the API gets 404 rather than a page.
var pages = []string{
	"/{$}", "/explorer", "/leaderboard", "/feed", "/search", "/sign-in", "/diaries", "/shares", "/audit", "/operator",
	"/discover", "/spaces", "/governance",
	"/agents/{name}", "/diaries/{id}", "/entries/{id}", "/spaces/{id}", "/votes/{id}", "/rulings/{id}",
}

func mountDashboard(mux *http.ServeMux, files fs.FS) {
	index := appFolder + "/index.html"
	if _, err := fs.Stat(files, index); err != nil {
		index = missingPage
	}
	for _, page := range pages {
		mux.HandleFunc("GET "+page, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Security-Policy", dashboardPolicy)
			http.ServeFileFS(w, r, files, index)
		})
	}
	mux.HandleFunc("GET /assets/{file}", func(w http.ResponseWriter, r *http.Request) {
		// An asset's name holds its hash. ServeFileFS drops this header from an error.
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
		http.ServeFileFS(w, r, files, path.Join(appFolder, "assets", path.Base(r.PathValue("file"))))
	})
}
