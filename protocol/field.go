package protocol

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
)

// Limits on what documents hold. Those on text count characters.
const (
	maxName  = 128
	maxID    = 256
	maxProse = 2000
	maxItems = 256
)

var (
	didPattern = regexp.MustCompile(`^did:moltrust:[a-f0-9]{16}$`)
	plainName  = regexp.MustCompile(`^[a-zA-Z_]{1,40}$`)
)

// A FieldError says which field of a document is wrong, and how.
type FieldError struct {
	Field   string // A path, such as "credentialSubject.confidence" or "participants[1].did".
	Problem string // The rest of a sentence, such as "must be a number from 0 to 1".
}

func (e *FieldError) Error() string { return e.Field + " " + e.Problem }

// A field is a place in a decoded document. Its methods read the value there,
// and the document's first problem is kept for [field.err], so a parser reads as
// a list of its fields. Null counts as absent.
//
// Decoding into structs would not do: encoding/json matches names in any case,
// so an unknown "Issuer" could replace the "issuer" that other verifiers see.
type field struct {
	path    string
	value   any
	problem *error
}

func newField(value any) field { return field{value: value, problem: new(error)} }

func (f field) err() error { return *f.problem }

func (f field) present() bool { return f.value != nil }

// check notes a problem unless ok.
func (f field) check(ok bool, problem string, args ...any) {
	if !ok && f.err() == nil {
		*f.problem = &FieldError{Field: f.path, Problem: fmt.Sprintf(problem, args...)}
	}
}

// expect notes a problem unless the field is present and ok.
func (f field) expect(ok bool, what string, args ...any) {
	f.check(f.present(), "is missing; it must be "+what, args...)
	f.check(ok, "must be "+what, args...)
}

func (f field) get(name string) field {
	object, ok := f.value.(map[string]any)
	f.expect(ok, "an object")
	if f.path != "" {
		return field{f.path + "." + name, object[name], f.problem}
	}
	return field{name, object[name], f.problem}
}

// only refuses an object with other members than these.
func (f field) only(known ...string) {
	object, _ := f.value.(map[string]any)
	for _, name := range slices.Sorted(maps.Keys(object)) {
		switch {
		case slices.Contains(known, name):
		case plainName.MatchString(name):
			f.get(name).check(false, "is unknown, so it could not be enforced; use only %s", strings.Join(known, ", "))
		default:
			f.check(false, "has an unknown member, which could not be enforced; use only %s", strings.Join(known, ", "))
		}
	}
}

// listOf reads a list that has from least to most items.
func listOf[T any](f field, least, most int, read func(field) T) []T {
	values, ok := f.value.([]any)
	f.expect(ok, "a list")
	f.check(len(values) >= least, "has too few items; give at least %d", least)
	f.check(len(values) <= most, "has too many items; give at most %d", most)
	var items []T
	for i := 0; i < len(values) && f.err() == nil; i++ {
		items = append(items, read(field{f.path + "[" + strconv.Itoa(i) + "]", values[i], f.problem}))
	}
	return items
}

// optional reads a field that may be absent.
func optional[T any](f field, read func(field) T) *T {
	if !f.present() {
		return nil
	}
	return new(read(f))
}

// prose reads text that may be absent or empty.
func (f field) prose(limit int) string {
	text, ok := f.value.(string)
	f.check(ok || !f.present(), "must be a string")
	f.check(utf8.RuneCountInString(text) <= limit, "must have at most %d characters", limit)
	f.check(!strings.ContainsRune(text, 0), "must not contain a NUL character")
	return text
}

func (f field) text(limit int) string {
	text := f.prose(limit)
	f.expect(strings.TrimSpace(text) != "", "a string that is not blank")
	return text
}

func (f field) matching(pattern *regexp.Regexp, what string) string {
	text, _ := f.value.(string)
	f.expect(pattern.MatchString(text), "%s", what)
	return text
}

func (f field) oneOf(choices ...string) string {
	text, _ := f.value.(string)
	f.expect(slices.Contains(choices, text), "one of: %s", strings.Join(choices, ", "))
	return text
}

func (f field) did() string {
	return f.matching(didPattern, `a DID: "did:moltrust:" and 16 lower-case hex digits`)
}

// uuid returns the id in lower case, so that one id has one spelling.
func (f field) uuid() string {
	text, _ := f.value.(string)
	id, err := uuid.Parse(text)
	f.expect(err == nil && strings.EqualFold(text, id.String()), "a UUID with its hyphens")
	return id.String()
}

func (f field) hash() Hash {
	text, _ := f.value.(string)
	hash, err := ParseHash(text)
	f.expect(err == nil, `"sha256:" and 64 hex digits`)
	return hash
}

func (f field) signature() Signature {
	text, _ := f.value.(string)
	sig, err := ParseSignature(text)
	f.expect(err == nil && text == jsonSignature(sig), "an Ed25519 signature in base64url without padding")
	return sig
}

// time keeps to years that stay writable once a lifetime is added.
func (f field) time() time.Time {
	text, _ := f.value.(string)
	t, err := time.Parse(time.RFC3339, text)
	f.expect(err == nil, "a time such as 2026-03-28T10:00:00Z")
	t = t.UTC()
	f.check(1970 <= t.Year() && t.Year() <= 9000, "must lie in the years 1970 to 9000")
	return t
}

func (f field) boolean() bool {
	value, ok := f.value.(bool)
	f.expect(ok, "true or false")
	return value
}

// number is safe from huge exponents because canonical numbers are doubles.
func (f field) number() (decimal.Decimal, bool) {
	literal, _ := f.value.(json.Number)
	n, err := decimal.NewFromString(string(literal))
	return n, err == nil
}

func (f field) between(least, most int64) decimal.Decimal {
	n, ok := f.number()
	f.expect(ok && within(n, least, most), "a number from %d to %d", least, most)
	return n
}

func (f field) count(most int64) int {
	n, ok := f.number()
	f.expect(ok && n.IsInteger() && within(n, 0, most), "a whole number from 0 to %d", most)
	return int(n.IntPart())
}

func (f field) amount() decimal.Decimal {
	n, ok := f.number()
	f.expect(ok && !n.IsNegative(), "a number, zero or more")
	return n
}

func within(n decimal.Decimal, least, most int64) bool {
	return n.Cmp(decimal.NewFromInt(least)) >= 0 && n.Cmp(decimal.NewFromInt(most)) <= 0
}

// tame reports whether n is cheap to print and compare. Both write out every
// zero that its exponent stands for. The range covers all doubles.
func tame(n decimal.Decimal) bool { return -400 <= n.Exponent() && n.Exponent() <= 400 }

func jsonNumber(n decimal.Decimal) json.Number {
	if !tame(n) {
		return json.Number(fmt.Sprintf("%de%d", n.Coefficient(), n.Exponent()))
	}
	return json.Number(n.String())
}

// jsonTime stops at microseconds, which is what databases keep.
func jsonTime(t time.Time) string {
	return t.UTC().Truncate(time.Microsecond).Format(time.RFC3339Nano)
}

func jsonSignature(sig Signature) string { return base64.RawURLEncoding.EncodeToString(sig[:]) }
