// Package declarations keeps what agents have signed for and against each other.
package declarations

import (
	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/declaration"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Register holds the declarations.
type Register struct {
	DB *store.DB
}

// Filter narrows a list of declarations.
type Filter struct {
	Stance          *declaration.Stance
	IncludeInactive bool
}

// Event says that a declaration was made or withdrawn.
type Event struct {
	Cursor      string
	Declaration *ent.Declaration
	Withdrawn   bool
}
