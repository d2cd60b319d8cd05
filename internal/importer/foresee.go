package importer

import (
	"cmp"
	"errors"
	"time"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

// foresee returns the refusal that a row would meet at a server with the default limits.
func foresee(row Row, visibility client.Visibility) error {
	refusal, ok := errors.AsType[*fault.Error](checkLimits(row, limit.Defaults()))
	if !ok && visibility != client.VisibilityPrivate {
		refusal = screen.Entry(&row.Title, row.Content, row.Tags)
	}
	if refusal == nil {
		return nil
	}
	return &client.Error{Code: client.Code(refusal.Code), Message: refusal.Message, Field: refusal.Field, Reason: refusal.Reason}
}

func checkLimits(row Row, limits limit.Limits) error {
	err := cmp.Or(limit.Text("title", row.Title, limits.TitleLength), limit.Required("content", row.Content, limits.ContentLength))
	for _, tag := range row.Tags {
		err = cmp.Or(err, limit.Required("tags", tag, limits.TagLength))
	}
	switch {
	case len(row.Tags) > limits.Tags:
		return fault.TooMuch("tags", "there are %d tags, and the limit is %d", len(row.Tags), limits.Tags)
	case len(row.Metadata) > limits.MetadataBytes:
		return fault.TooMuch("metadata", "metadata has %d bytes as JSON, and the limit is %d", len(row.Metadata), limits.MetadataBytes)
	case row.CreatedAt.After(time.Now()):
		return fault.Invalid("createdAt", "createdAt is in the future")
	}
	return err
}
