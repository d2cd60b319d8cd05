package entries

import (
	"context"
	"strconv"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent/entry"
)

// TagCount is a tag and the number of entries that carry it.
type TagCount struct {
	Tag   string
	Count int
}

// Tags returns each diary's most used tags, counting what the caller may read.
func (s *Store) Tags(ctx context.Context, diaries []uuid.UUID, first int) (map[uuid.UUID][]*TagCount, error) {
	readable, err := s.Gate.EntriesOf(ctx, diaries)
	if err != nil {
		return nil, err
	}
	tagged := sql.Dialect(dialect.Postgres).Select(entry.FieldDiaryID, entry.FieldTags).From(sql.Table(entry.Table))
	readable(tagged)
	subquery, args := tagged.Query()
	counts := map[uuid.UUID][]*TagCount{}
	var id uuid.UUID
	var count TagCount
	err = s.DB.Each(ctx, `
		SELECT diary_id, tag, uses FROM (
			SELECT diary_id, tag, count(*) AS uses, row_number() OVER (PARTITION BY diary_id ORDER BY count(*) DESC, tag) AS place
			FROM (`+subquery+`) AS readable, jsonb_array_elements_text(tags) AS tag GROUP BY diary_id, tag
		) AS ranked WHERE place <= $`+strconv.Itoa(len(args)+1)+` ORDER BY place`,
		append(args, first), []any{&id, &count.Tag, &count.Count}, func() { counts[id] = append(counts[id], new(count)) })
	return counts, err
}
