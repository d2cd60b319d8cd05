package importer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"
)

// parseText takes a number or a boolean as it is spelled, since spreadsheets turn "2024" into 2024.
func parseText(value json.RawMessage) (string, error) {
	switch value[0] {
	case '{', '[':
		return "", errors.New("must be text, not an object or a list")
	case '"', 'n':
		var text string
		err := json.Unmarshal(value, &text)
		// encoding/json puts U+FFFD in the place of a broken escape, and reports nothing.
		spelled := bytes.Count(value, []byte("\uFFFD")) + bytes.Count(bytes.ToLower(value), []byte(`\ufffd`))
		if strings.Count(text, string(utf8.RuneError)) > spelled {
			return "", errors.New("holds half of a surrogate pair, which is not a character; remove it")
		}
		return text, err
	}
	return string(value), nil
}

// parseTags takes a list, or one text with commas between the tags.
func parseTags(value json.RawMessage) (tags []string, err error) {
	var items []json.RawMessage
	if json.Unmarshal(value, &items) != nil {
		text, err := parseText(value)
		for tag := range strings.SplitSeq(text, ",") {
			tags = appendTag(tags, tag)
		}
		return tags, err
	}
	for _, item := range items {
		tag, err := parseText(item)
		if err != nil {
			return nil, err
		}
		tags = appendTag(tags, tag)
	}
	return tags, nil
}

func appendTag(tags []string, tag string) []string {
	if tag = strings.TrimSpace(tag); tag == "" {
		return tags
	}
	return append(tags, tag)
}

// isNoDate matches how people, databases and pandas write that there is none.
var isNoDate = regexp.MustCompile(`^(?i:|-|#?n/?a|nan|nat|none|null|\\N)$`).MatchString

func (p *parser) parseCreatedAt(value json.RawMessage) (time.Time, error) {
	text, err := parseText(value)
	if text = strings.TrimSpace(text); err != nil || isNoDate(text) {
		return time.Time{}, err
	}
	t, err := p.parseDate(text)
	switch {
	case errors.Is(err, errDayOrMonth):
		err = fmt.Errorf("%w, or give --dates dmy or --dates mdy", err)
	case errors.Is(err, errSerial):
		err = fmt.Errorf("%w, or give --dates serial", err)
	}
	return t, err
}
