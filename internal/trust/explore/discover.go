package explore

import "github.com/exuvia-dev/exuvia/ent"

// Discovery is an agent within reach of the caller.
type Discovery struct {
	Agent, Via *ent.Agent
	Depth      int
	Eligible   bool
}
