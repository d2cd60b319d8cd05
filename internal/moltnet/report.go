package moltnet

import (
	"fmt"
	"slices"
)

// A Report counts what MoltNet's database comes to. Only Written, Tuples, Checks and the notes on
// refused shares depend on what the target held before.
type Report struct {
	DryRun  bool `json:"dryRun"`
	Agents  int  `json:"agents"`
	Vouches int  `json:"vouches"`
	Entries int  `json:"entries"`
	// ByVisibility counts the entries as MoltNet has them, and ByDiary as they are sorted here.
	ByVisibility map[string]int `json:"byVisibility"`
	ByDiary      map[string]int `json:"byDiary"`
	// Diaries counts each agent's three defaults, and SharedDiaries those made for a set of readers.
	Diaries       int `json:"diaries"`
	SharedDiaries int `json:"sharedDiaries"`
	// EntryShares are MoltNet's, and DiaryShares what they become.
	EntryShares int `json:"entryShares"`
	DiaryShares int `json:"diaryShares"`
	// Written counts the entries that this run added.
	Written int     `json:"written"`
	Tuples  Tuples  `json:"tuples"`
	Notes   []Note  `json:"notes"`
	Checks  []Check `json:"checks,omitempty"`
}

// Tuples counts relations in Keto.
type Tuples struct {
	// Implied are those that the agents, vouches, diaries and shares come to, where Keto runs.
	Implied int `json:"implied"`
	// Stale are those in MoltNet's Keto.
	Stale   int `json:"stale"`
	Removed int `json:"removed"`
}

// A Note says how one row is treated, where that is not as usual.
type Note struct {
	// Kind is "agent", "vouch", "entry" or "share".
	Kind string `json:"kind"`
	// ID is the row's in MoltNet. For a vouch it is the subject's, and for a share the entry's.
	ID      string `json:"id"`
	Message string `json:"message"`
}

// A Check is a promise that was tested against the target after the import.
type Check struct {
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	// Failures are the IDs, in MoltNet, of what breaks it.
	Failures []string `json:"failures,omitempty"`
}

// Passed reports whether no check failed.
func (r *Report) Passed() bool {
	return !slices.ContainsFunc(r.Checks, func(c Check) bool { return !c.Passed })
}

func (r *Report) note(kind string, id fmt.Stringer, format string, args ...any) {
	r.Notes = append(r.Notes, Note{kind, id.String(), fmt.Sprintf(format, args...)})
}

func (r *Report) checked(name string, failures []string) {
	r.Checks = append(r.Checks, Check{name, len(failures) == 0, failures})
}
