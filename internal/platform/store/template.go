package store

import (
	"regexp"

	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"
)

var placeholder = regexp.MustCompile(`\$\d+`)

// A Template is a subquery that ent has written once, with a blank for one id.
// It is for SQL that most requests need, and that takes ent longer to write than
// PostgreSQL to run.
type Template struct {
	blank uuid.UUID
	// Each of the args goes after the text with its index.
	texts []string
	args  []any
}

// NewTemplate calls build once, with a stand-in for the id.
func NewTemplate(build func(id uuid.UUID) *sql.Selector) Template {
	blank := uuid.New()
	query, args := build(blank).Query()
	return Template{blank, placeholder.Split(query, -1), args}
}

// Write adds the subquery for an id to a statement.
func (t Template) Write(b *sql.Builder, id uuid.UUID) *sql.Builder {
	for i, arg := range t.args {
		if stand, ok := arg.(uuid.UUID); ok && stand == t.blank {
			arg = id
		}
		b.WriteString(t.texts[i]).Arg(arg)
	}
	return b.WriteString(t.texts[len(t.args)])
}
