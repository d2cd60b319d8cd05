package compat

import (
	"go/types"
	"os"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/exuvia-dev/exuvia/migrations"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestReleasedSchemaIsKept(t *testing.T) {
	Guard(t, "schema", must(GraphQL(string(must(os.ReadFile("../../schema.graphqls"))(t))))(t))
}

func TestReleasedRoutesAreKept(t *testing.T) {
	Guard(t, "routes", must(OpenAPI(string(must(os.ReadFile("../server/rest/openapi.yaml"))(t))))(t))
}

func TestReleasedMigrationsAreKept(t *testing.T) {
	Guard(t, "migrations", must(Migrations(migrations.Files))(t))
}

func TestReleasedPackagesAreKept(t *testing.T) {
	config := &packages.Config{Context: t.Context(), Dir: "../..", Mode: packages.NeedName | packages.NeedTypes | packages.NeedFiles}
	var public []*types.Package
	for _, pkg := range must(packages.Load(config, "./client", "./protocol/..."))(t) {
		if len(pkg.Errors) > 0 {
			t.Fatal(pkg.Errors)
		}
		// A cached result is reused until a file changes that the test itself has looked at.
		for _, file := range pkg.GoFiles {
			must(os.Stat(file))(t)
		}
		public = append(public, pkg.Types)
	}
	Guard(t, "packages", Go(public...))
}
