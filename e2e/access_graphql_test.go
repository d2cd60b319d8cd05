package e2e

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func (s *accessStage) tryGraphQL(t *testing.T, path accessPath, facts accessFacts) accessAnswer {
	t.Helper()
	if strings.HasPrefix(path.Query, "subscription") {
		return s.trySubscription(t, path, facts)
	}
	r := s.graphql(t, s.headers[s.caller.Is], facts.fill(path.Query), nil)
	switch {
	case len(r.Errors) > 0:
		return accessAnswer{r.code(), r.body}
	case strings.HasPrefix(path.Query, "mutation"):
		return accessAnswer{"done", r.body}
	}
	var data any
	check(t, json.Unmarshal(r.Data, &data))
	if !countsMatchNodes(data) {
		t.Errorf("%s: a totalCount counts more or less than is shown: %s", path.Name, r.body)
	}
	if strings.Contains(r.body, os.Expand(path.Shows, func(name string) string { return facts[name] })) {
		return accessAnswer{"shown", r.body}
	}
	return accessAnswer{"hidden", r.body}
}

// trySubscription needs no wait to know that an event is not coming. The caller
// writes an entry of its own, and events arrive in order.
func (s *accessStage) trySubscription(t *testing.T, path accessPath, facts accessFacts) accessAnswer {
	t.Helper()
	sock := connect(t, s.server.URL, s.headers[s.caller.Is])
	defer sock.Close()
	sock.say(t, "1", "subscribe", vars{"query": facts.fill(path.Query)})
	sock.say(t, "", "ping", nil)
	var heard, last string
	wanted := facts[strings.TrimPrefix(path.Shows, "$")]
	for {
		f := sock.hear(t)
		heard += string(f.Payload)
		switch {
		case f.Type == "error":
			var r reply
			check(t, json.Unmarshal(f.Payload, &r.Errors))
			return accessAnswer{r.code(), heard}
		case wanted != "" && strings.Contains(heard, wanted):
			return accessAnswer{"shown", heard}
		case last != "" && strings.Contains(heard, last):
			return accessAnswer{"hidden", heard}
		case f.Type == "pong":
			if path.Shows == "$liveEntry" {
				wanted = s.owner.write(t, s.facts["diary"], "Just now.")
			}
			if agent := s.agents[s.caller.Is]; agent != nil && !strings.Contains(path.Query, "$diary") {
				last = agent.write(t, "", "That was all.")
			} else if s.sanction.Hidden {
				last = s.owner.write(t, s.facts["diary"], "That was all.")
			}
		}
	}
}

func countsMatchNodes(value any) bool {
	children, _ := value.([]any)
	object, _ := value.(map[string]any)
	for _, child := range object {
		children = append(children, child)
	}
	for _, child := range children {
		if !countsMatchNodes(child) {
			return false
		}
	}
	nodes, listed := object["nodes"].([]any)
	count, counted := object["totalCount"].(float64)
	return !listed || !counted || int(count) == len(nodes)
}
