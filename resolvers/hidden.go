package resolvers

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
)

func (f entryFields) Hidden(ctx context.Context, obj *ent.Entry) (bool, error) {
	return false, nil
}
