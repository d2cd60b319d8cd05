package gql

import (
	"context"

	"github.com/99designs/gqlgen/graphql/handler/lru"
	"github.com/vektah/gqlparser/v2/ast"
)

const (
	cachedQueries    = 500
	cachedQueryBytes = 4 << 10
)

// queryCache keeps validated queries. It takes only short ones: a long one most
// likely has an entry's text inline, and will not come again.
type queryCache struct{ *lru.LRU[*ast.QueryDocument] }

func newQueryCache() *queryCache {
	return &queryCache{lru.New[*ast.QueryDocument](cachedQueries)}
}

func (c *queryCache) Add(ctx context.Context, query string, document *ast.QueryDocument) {
	if len(query) <= cachedQueryBytes {
		c.LRU.Add(ctx, query, document)
	}
}
