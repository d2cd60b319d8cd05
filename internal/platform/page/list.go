package page

import (
	"context"
	"encoding/base64"
	"sync"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

// Predicate is what ent's predicates are underneath.
type Predicate = func(*sql.Selector)

// List describes rows of one table.
type List[T any] struct {
	DB    *store.DB
	Table string
	// Where admits rows before any paging or counting. It may be nil.
	Where Predicate
	// Fetch runs the table's ent query.
	Fetch func(context.Context, Predicate) ([]T, error)
	Key   func(T) Key
	// Order defaults to newest first, by created_at and then id.
	Order Order
}

// Page returns one page of the list.
func (l List[T]) Page(ctx context.Context, request Request) (*Page[T], error) {
	window, err := l.window(request)
	if err != nil {
		return nil, err
	}
	rows, err := l.Fetch(ctx, window)
	if err != nil {
		return nil, err
	}
	page := l.build(rows, request)
	page.count = func(ctx context.Context) (n int, err error) {
		query, args := l.admitted().Count().Query()
		err = l.DB.Each(ctx, query, args, []any{&n}, func() {})
		return n, err
	}
	return page, nil
}

// Pages returns a page for each parent, whose id the rows hold in column. One
// statement fetches them all, and one more counts them if any count is wanted.
func (l List[T]) Pages(ctx context.Context, column string, parents []uuid.UUID, request Request) (map[uuid.UUID]*Page[T], error) {
	window, err := l.window(request)
	if err != nil {
		return nil, err
	}
	rows, err := l.Fetch(ctx, l.windows(window, column, parents))
	if err != nil {
		return nil, err
	}
	grouped := map[uuid.UUID][]T{}
	for _, row := range rows {
		parent := l.Key(row).Parent
		grouped[parent] = append(grouped[parent], row)
	}
	count := l.counter(column, parents)
	pages := make(map[uuid.UUID]*Page[T], len(parents))
	for _, parent := range parents {
		pages[parent] = l.build(grouped[parent], request)
		pages[parent].count = func(ctx context.Context) (int, error) { return count(ctx, parent) }
	}
	return pages, nil
}

// windows selects the window of each parent.
func (l List[T]) windows(window Predicate, column string, parents []uuid.UUID) Predicate {
	if len(parents) == 1 {
		return func(s *sql.Selector) {
			store.AnyOf(column, parents)(s)
			window(s)
		}
	}
	ofParent := l.table()
	ofParent.Select(ofParent.C("id")).Where(sql.ExprP(ofParent.C(column) + " = parent.id"))
	window(ofParent)
	return func(s *sql.Selector) {
		s.Where(sql.P(func(b *sql.Builder) {
			b.Ident(s.C("id")).WriteString(" = ANY(ARRAY(SELECT page.id FROM unnest(")
			store.IDs(b, parents).WriteString(") AS parent(id), LATERAL (").Join(ofParent).WriteString(") AS page))")
		}))
		l.order().sort(s)
	}
}

// counter counts for all parents when the first of them is asked about.
func (l List[T]) counter(column string, parents []uuid.UUID) func(context.Context, uuid.UUID) (int, error) {
	var once sync.Once
	var err error
	counts := map[uuid.UUID]int{}
	return func(ctx context.Context, parent uuid.UUID) (int, error) {
		once.Do(func() {
			s := l.admitted()
			store.AnyOf(column, parents)(s)
			query, args := s.Select(s.C(column), sql.Count("*")).GroupBy(s.C(column)).Query()
			var id uuid.UUID
			var n int
			err = l.DB.Each(ctx, query, args, []any{&id, &n}, func() { counts[id] = n })
		})
		return counts[parent], err
	}
}

// window selects the page's rows and one more, which shows whether more follow.
func (l List[T]) window(request Request) (Predicate, error) {
	var after Predicate
	if request.After != nil {
		cursor, err := base64.RawURLEncoding.DecodeString(*request.After)
		if after = l.order().after(cursor); err != nil || after == nil {
			return nil, BadCursor()
		}
	}
	return func(s *sql.Selector) {
		if l.Where != nil {
			l.Where(s)
		}
		if after != nil {
			after(s)
		}
		l.order().sort(s)
		s.Limit(request.First + 1)
	}, nil
}

func (l List[T]) build(rows []T, request Request) *Page[T] {
	page := &Page[T]{Edges: make([]*Edge[T], len(rows)), PageInfo: Info{HasPreviousPage: request.After != nil}}
	for i, row := range rows {
		page.Edges[i] = &Edge[T]{Cursor: l.order().cursor(l.Key(row)), Node: row}
	}
	page.Cut(request.First)
	if request.Peek {
		page.Edges = nil
	}
	return page
}

func (l List[T]) table() *sql.Selector {
	return sql.Dialect(dialect.Postgres).Select().From(sql.Table(l.Table))
}

func (l List[T]) admitted() *sql.Selector {
	s := l.table()
	if l.Where != nil {
		l.Where(s)
	}
	return s
}

func (l List[T]) order() Order {
	if l.Order == nil {
		return newestFirst{}
	}
	return l.Order
}
