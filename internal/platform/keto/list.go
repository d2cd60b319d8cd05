package keto

import (
	"context"
	"fmt"
	"iter"

	ketoapi "github.com/ory/keto-client-go"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

const pageSize = 500

// List returns the tuples of one object, or of the whole namespace if object is
// empty. A tuple that Keto stores twice appears twice.
func (c *Client) List(ctx context.Context, namespace, object string) ([]Tuple, error) {
	if object == "" {
		return collect(c.Objects(ctx, namespace))
	}
	return collect(pages(c.query(ctx, namespace).Object(object)))
}

// Objects yields the tuples of every object in a namespace, a page at a time,
// and ends after the first error. The order is arbitrary: one object's tuples
// are not adjacent. A tuple written or deleted meanwhile may or may not appear,
// and the others are not disturbed by it.
func (c *Client) Objects(ctx context.Context, namespace string) iter.Seq2[Tuple, error] {
	return pages(c.query(ctx, namespace))
}

func (c *Client) query(ctx context.Context, namespace string) ketoapi.RelationshipApiGetRelationshipsRequest {
	return c.read.RelationshipApi.GetRelationships(ctx).Namespace(namespace).PageSize(pageSize)
}

func pages(first ketoapi.RelationshipApiGetRelationshipsRequest) iter.Seq2[Tuple, error] {
	return func(yield func(Tuple, error) bool) {
		for request := first; ; {
			page, err := rest.Result(request)
			if err != nil {
				yield(Tuple{}, fmt.Errorf("list tuples in Keto: %w", err))
				return
			}
			for _, r := range page.RelationTuples {
				if !yield(tupleOf(r), nil) {
					return
				}
			}
			if page.GetNextPageToken() == "" {
				return
			}
			request = request.PageToken(page.GetNextPageToken())
		}
	}
}

func collect(tuples iter.Seq2[Tuple, error]) ([]Tuple, error) {
	var all []Tuple
	for t, err := range tuples {
		if err != nil {
			return nil, err
		}
		all = append(all, t)
	}
	return all, nil
}
