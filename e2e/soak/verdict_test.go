package soak

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// mostShown bounds the complaints of one kind that are printed, so that no kind crowds out another.
const mostShown = 10

// A verdict gathers the complaints about one promise.
type verdict struct {
	history
	*state
	least int
	total int
	kinds map[string]int
	shown []string
}

// judge returns an error that names each broken promise, and how it was broken.
func judge(promises []promise, h history, s *state, least int) (broken error) {
	for _, promise := range promises {
		v := &verdict{history: h, state: s, least: least, kinds: map[string]int{}}
		promise.check(v)
		if v.total > 0 {
			broken = errors.Join(broken, fmt.Errorf("broken %d times: %s\n\t%s", v.total, promise.name, strings.Join(v.shown, "\n\t")))
		}
	}
	return broken
}

func (v *verdict) complain(format string, args ...any) {
	v.total++
	if v.kinds[format]++; v.kinds[format] <= mostShown {
		v.shown = append(v.shown, fmt.Sprintf(format, args...))
	}
}

// onceEach complains unless got holds each of want once, and nothing else.
func onceEach[T comparable](v *verdict, noun string, want, got []T) {
	due := map[T]bool{}
	for _, item := range want {
		due[item] = true
	}
	for _, item := range got {
		if !due[item] {
			v.complain("one %s too many: %v", noun, item)
		}
		delete(due, item)
	}
	for item := range due {
		v.complain("missing %s: %v", noun, item)
	}
}

func (v *verdict) inOrder(what string, want, got []string) {
	if !slices.Equal(want, got) {
		same := 0
		for same < min(len(want), len(got)) && want[same] == got[same] {
			same++
		}
		v.complain("%s differ after the first %d: %d were due, and %d came", what, same, len(want), len(got))
	}
}

func tooFew(h history, least int) (err error) {
	for _, kind := range kinds {
		if n := len(h.ops(kind)); n < least {
			err = errors.Join(err, fmt.Errorf("too few of the kind %q: %d of %d", kind, n, least))
		}
	}
	return err
}

func each[A, B any](all []A, convert func(A) B) []B {
	converted := make([]B, len(all))
	for i, item := range all {
		converted[i] = convert(item)
	}
	return converted
}

func opID(o op) string { return o.ID }
