package bundle

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/exuvia-dev/exuvia/protocol"
)

// decode refuses a line that another JSON parser could read differently, since
// what is verified here may be shown elsewhere.
func decode(line []byte) (Record, error) {
	if !utf8.Valid(line) {
		return nil, errors.New("it is not UTF-8")
	}
	var members map[string]json.RawMessage
	if err := json.Unmarshal(line, &members); err != nil {
		return nil, fmt.Errorf("it is not a JSON object: %w", err)
	}
	var kind string
	if json.Unmarshal(members["kind"], &kind) != nil || kind == "" {
		return nil, errors.New(`it has no "kind"`)
	}
	if err := protocol.CheckUniqueKeys(line); err != nil {
		return nil, err
	}
	record := newRecord(kind)
	if record == nil {
		return &Unknown{Type: kind, Line: bytes.Clone(line)}, nil
	}
	if err := checkCase(reflect.TypeOf(record).Elem(), members); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(line, record); err != nil {
		return nil, fmt.Errorf("it is no valid %s: %w", kind, err)
	}
	return record, nil
}

func newRecord(kind string) Record {
	switch kind {
	case KindCredential, KindEndorsement, KindInteraction, KindIPR, KindViolation, KindDeclaration, KindCharter, KindBallot, KindVoteResult:
		return &Document{Type: kind}
	case KindContext, KindGroup:
		return &Circle{Type: kind}
	}
	for _, record := range []Record{
		&Entry{}, &Link{}, &AuditRecord{}, &Anchor{}, &Agent{}, &Diary{}, &Share{}, &Consent{}, &Acquaintance{}, &Vouch{},
		&Roll{}, &Ruling{}, &Message{}, &Membership{}, &Space{}, &Header{}, &End{},
	} {
		if record.Kind() == kind {
			return record
		}
	}
	return nil
}

// checkCase refuses "Content" beside "content", which encoding/json would take for the same member.
func checkCase(object reflect.Type, members map[string]json.RawMessage) error {
	for field := range object.Fields() {
		known, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		for name := range members {
			if name != known && strings.EqualFold(name, known) {
				return fmt.Errorf("its member %q must be spelled %q", name, known)
			}
		}
		var inner map[string]json.RawMessage
		if field.Type.Kind() == reflect.Struct && json.Unmarshal(members[known], &inner) == nil {
			if err := checkCase(field.Type, inner); err != nil {
				return err
			}
		}
	}
	return nil
}
