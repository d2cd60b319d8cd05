package entries

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/internal/memory/screen"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
)

// text is the part of an entry that its author can change.
type text struct {
	title    *string
	content  string
	tags     []string
	metadata json.RawMessage
}

// check holds the text to the limits, and drops repeated tags and null metadata.
func (t *text) check(limits limit.Limits) error {
	if t.title != nil {
		if err := limit.Text("title", *t.title, limits.TitleLength); err != nil {
			return err
		}
	}
	if err := limit.Required("content", t.content, limits.ContentLength); err != nil {
		return err
	}
	if err := t.checkTags(limits); err != nil {
		return err
	}
	if bytes.Equal(t.metadata, []byte("null")) {
		t.metadata = nil
	}
	if n := len(t.metadata); n > limits.MetadataBytes {
		return fault.TooMuch("metadata", "metadata has %d bytes as JSON, and the limit is %d", n, limits.MetadataBytes)
	}
	return nil
}

func (t *text) checkTags(limits limit.Limits) error {
	if len(t.tags) > limits.Tags {
		return fault.TooMuch("tags", "there are %d tags, and the limit is %d", len(t.tags), limits.Tags)
	}
	distinct := []string{}
	for _, tag := range t.tags {
		if err := limit.Required("tags", tag, limits.TagLength); err != nil {
			return err
		}
		if !slices.Contains(distinct, tag) {
			distinct = append(distinct, tag)
		}
	}
	t.tags = distinct
	return nil
}

// fit returns nil if the diary's visibility allows the text.
func (t *text) fit(d *ent.Diary) error {
	if d.Visibility == diary.VisibilityPrivate {
		return nil
	}
	if refusal := screen.Entry(t.title, t.content, t.tags); refusal != nil {
		return refusal
	}
	return nil
}
