package moltnet

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/keto"
	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

const entryNamespace = "DiaryEntry"

// A viewer is an agent that Keto lets view an entry. Both are MoltNet's IDs.
type viewer struct{ entry, agent string }

func (s *Source) loadTuples(ctx context.Context) (err error) {
	if s.Keto == nil {
		return nil
	}
	if s.tuples, err = s.staleTuples(ctx); err != nil {
		return err
	}
	s.viewers = map[viewer]bool{}
	for _, t := range s.tuples {
		if t.Namespace == entryNamespace && (t.Relation == "viewer" || t.Relation == "owner") {
			// The subject may be the set Agent:id or the plain ID.
			_, subject, _ := strings.Cut(t.String(), "@")
			s.viewers[viewer{t.Object, strings.TrimPrefix(subject, keto.AgentNamespace+":")}] = true
		}
	}
	// Another installation's Keto would confirm no share, and must not lose its tuples.
	agents := map[string]bool{}
	for v := range s.viewers {
		agents[v.agent] = true
	}
	if len(agents) > 0 && !slices.ContainsFunc(s.agents, func(a agentRow) bool { return agents[a.ID.String()] }) {
		return errors.New("the entries in MoltNet's Keto belong to none of the agents in its database; check both URLs")
	}
	return nil
}

// staleTuples lists all tuples of entries, and those of MoltNet's identities. Agents get new IDs here,
// so the target's own tuples are not among them even if both use one Keto.
func (s *Source) staleTuples(ctx context.Context) ([]keto.Tuple, error) {
	stale, err := s.Keto.List(ctx, entryNamespace, "")
	if rest.HasStatus(err, http.StatusNotFound) {
		return nil, errors.New("MoltNet's Keto has no namespace DiaryEntry; check its URL, and keep that class in its model until the import is done")
	}
	if err != nil {
		return nil, fmt.Errorf("MoltNet's Keto: %w", err)
	}
	identities := map[string]bool{}
	for _, a := range s.agents {
		identities[a.ID.String()] = true
	}
	for t, err := range s.Keto.Objects(ctx, keto.AgentNamespace) {
		if err != nil {
			return nil, fmt.Errorf("MoltNet's Keto: %w", err)
		}
		if identities[t.Object] {
			stale = append(stale, t)
		}
	}
	return stale, nil
}

// moveTuples makes sure of the new tuples, and then removes the old.
func (w *writer) moveTuples(ctx context.Context) error {
	if _, err := w.Shelf.Mirror.Reconcile(ctx); err != nil {
		return err
	}
	if w.Keto == nil || !w.report.Passed() {
		return nil
	}
	if err := w.Keto.Delete(ctx, w.tuples...); err != nil {
		return fmt.Errorf("MoltNet's Keto: %w", err)
	}
	left, err := w.staleTuples(ctx)
	var objects []string
	for _, t := range left {
		objects = append(objects, t.Object)
	}
	w.report.Tuples.Removed = max(0, len(w.tuples)-len(left))
	w.report.checked("No tuple of MoltNet is left in Keto", objects)
	return err
}
