package simulate

import (
	"fmt"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// CSV spells standings as a table with a header. Each number has the digits that it takes to read
// back the same float.
func CSV(standings []Standing) string {
	var b strings.Builder
	b.WriteString("id,score,rooted_score,weight,sybil_flag\n")
	for _, s := range standings {
		fmt.Fprintf(&b, "%s,%v,%v,%v,%t\n", textCell(s.ID), s.Score, s.RootedScore, s.Weight, s.SybilFlag)
	}
	return b.String()
}

// textCell keeps a spreadsheet from running an id as a formula. It quotes every delimiter, not only
// the comma, or one that splits at semicolons would find a formula in the middle of an id.
func textCell(id string) string {
	if strings.IndexAny(id, "=+-@") == 0 && !number.MatchString(id) {
		id = "'" + id
	}
	if strings.ContainsAny(id, textfile.Delimiters+`"`) {
		return `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
	}
	return id
}
