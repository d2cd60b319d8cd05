package privacy

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// obstacle is one thing that keeps a listener from an entry.
type obstacle struct {
	listener, kind string
	// inherited says that it lies in an entry that this one was derived from.
	inherited bool
	party     *string
}

const (
	notGranted     = "NOT_GRANTED"
	consentMissing = "CONSENT_MISSING"
	followsDiary   = "FOLLOWS_DIARY"
	sourceLimit    = "SOURCE_LIMIT"
	hidden         = "HIDDEN"
)

// obstacles asks the rule about listeners, or about one agent that reads for itself.
func (s *Steward) obstacles(ctx context.Context, compartment uuid.UUID, listeners []string, reader *uuid.UUID) (all []obstacle, err error) {
	var o obstacle
	err = s.DB.Each(ctx, `SELECT listener, obstacle, inherited, party FROM privacy_obstacles(ARRAY[$1::uuid], $2, $3, $4) ORDER BY 1, 3, 2 DESC, 4`,
		[]any{compartment, listeners, reader, s.DB.Now()}, []any{&o.listener, &o.kind, &o.inherited, &o.party}, func() { all = append(all, o) })
	return all, err
}

// checkGrants refuses new grants that would have no effect, and says what they lack.
func (me *speaker) checkGrants(ctx context.Context, field string, c *ent.Compartment, grants []string) error {
	var all []obstacle
	for _, grant := range grants {
		found, err := me.obstaclesToGrant(ctx, field, c.ID, grant)
		if err != nil {
			return err
		}
		all = append(all, found...)
	}
	if at := slices.IndexFunc(all, func(o obstacle) bool { return o.inherited }); at >= 0 {
		return fault.Forbidden("%s may not hear an entry that this one is derived from; widen that, or generalise", me.show(all[at].listener)).
			At(field).Because(sourceLimit)
	}
	if len(all) == 0 {
		return nil
	}
	return me.consentRefusal(all).At(field)
}

// obstaclesToGrant lets a circle pass on consent to itself, or to each of its members.
func (me *speaker) obstaclesToGrant(ctx context.Context, field string, compartment uuid.UUID, grant string) ([]obstacle, error) {
	listeners := []string{grant}
	if kindOf(grant) == circle {
		c, err := me.requireCircle(ctx, field, grant)
		if err != nil {
			return nil, err
		}
		listeners = append(listeners, without(c.Members, []string{me.entity})...)
	}
	all, err := me.obstacles(ctx, compartment, listeners, nil)
	// Whether a source follows a diary that the grantee can read is settled at each read.
	// A grant on a hidden entry waits for it to be restored.
	all = slices.DeleteFunc(all, func(o obstacle) bool { return o.kind == hidden || o.kind == followsDiary && grant != Anyone })
	own := slices.DeleteFunc(slices.Clone(all), func(o obstacle) bool { return o.listener != grant })
	if membersPass := len(listeners) > 1 && len(own) == len(all); membersPass {
		return nil, err
	}
	return own, err
}

func (me *speaker) consentRefusal(all []obstacle) *fault.Error {
	const mostDescribed = 5
	var described []string
	missing := make([]map[string]string, len(all))
	for i, o := range all {
		missing[i] = map[string]string{"grantor": *o.party, "grantee": me.show(o.listener)}
		described = append(described, fmt.Sprintf("from %s for %s", *o.party, me.show(o.listener)))
	}
	if len(described) > mostDescribed {
		described = append(described[:mostDescribed], fmt.Sprintf("and %d more", len(all)-mostDescribed))
	}
	remedy := "an agent gives its own, and for others you can attest it or their guardian's"
	if slices.ContainsFunc(all, func(o obstacle) bool { return o.listener == Anyone }) {
		remedy = "only an agent's own consent suffices for *, so name who may hear, or generalise the entry"
	}
	refusal := fault.Forbidden("consent is missing %s; %s", strings.Join(described, ", "), remedy)
	refusal.Details = map[string]any{"missing": missing}
	return refusal.Because(consentMissing)
}
