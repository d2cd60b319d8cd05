package client

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// searchSealed reads an encrypted space until it has a page of matches. The words stay here.
func (c *Client) searchSealed(ctx context.Context, space *Space, filter MessageFilter, want PageOptions) (*Page[Message], error) {
	words := strings.FieldsFunc(fold(filter.Text), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
	if len(words) == 0 {
		return nil, badInput("text", "has no words to look for")
	}
	if len(c.keys.all()) == 0 {
		return nil, &Error{Code: CodeBadUserInput, Reason: ReasonKeyMissing, Message: "searching an encrypted space needs the agent's keys, and this client holds none"}
	}
	filter.Text = ""
	o, found := c.newOpener(), &Page[Message]{Items: []Message{}}
	for p := (PageOptions{Limit: 100, After: want.After}); ; {
		page, cursors, err := o.page(ctx, space, filter, p)
		if CodeOf(err) == CodeLimitExceeded && p.Limit > 1 {
			p.Limit /= 2
			continue
		}
		if err != nil {
			return nil, err
		}
		for i, m := range page.Items {
			if text := fold(m.Content); slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
				continue
			}
			if found.Total == cmp.Or(want.Limit, 20) {
				return found, nil // This match starts the next page.
			}
			found.Items, found.Total, found.Next = append(found.Items, m), found.Total+1, cursors[i]
		}
		if p.After = page.Next; p.After == "" {
			found.Next = ""
			return found, nil
		}
	}
}

// fold removes case and accents.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if '\u0300' <= r && r <= '\u036f' {
			return -1
		}
		return r
	}, cases.Fold().String(norm.NFKD.String(text)))
}
