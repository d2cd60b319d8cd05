package soak

import (
	"maps"
	"math"
	"slices"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

type promise struct {
	name  string
	check func(*verdict)
}

// These must hold at every moment.
var safety = []promise{
	{"no acknowledged write is lost or doubled", (*verdict).writes},
	{"nothing is read after an acknowledged revocation", (*verdict).revocations},
	{"no chain forks", (*verdict).chains},
	{"an outage is reported as one", (*verdict).errors},
	{"the run put all that to the test", (*verdict).coverage},
}

// These may lag, and must come to hold once the faults are over.
var liveness = []promise{
	{"no event is missed or repeated", (*verdict).events},
	{"everything is embedded once", (*verdict).embeddings},
	{"everything is anchored once", (*verdict).anchors},
}

var promises = slices.Concat(safety, liveness)

// Agents insist on each change, so what is stored must be just what was acknowledged.
func (v *verdict) writes() {
	type entry struct {
		id, diary, author, content string
		sequence                   int
	}
	onceEach(v, "entry",
		each(v.ops(wrote, signed), func(o op) entry { return entry{o.ID, o.Diary, o.Agent, o.Content, o.Sequence} }),
		each(v.entries, func(e client.Entry) entry { return entry{e.ID, e.Diary.ID, e.Author.DID, e.Content, e.Sequence} }))
	onceEach(v, "endorsement", each(v.ops(endorsed), opID),
		each(v.endorsements, func(e client.Endorsement) string { return e.CredentialID }))
}

func (v *verdict) revocations() {
	for _, c := range v.Crews {
		heard := count(v.heard(c.Guest, entryStream))
		for _, shut := range v.shutOut(c) {
			for _, o := range v.Ops {
				switch {
				case o.Diary != c.Shared || !o.within(shut):
				case o.Kind == served:
					v.complain("%s read at %v, though revoked at %v", c.Guest, o.Began, shut.Began)
				case (o.Kind == wrote || o.Kind == signed) && heard[o.ID] > 0:
					v.complain("%s heard of an entry written at %v, though revoked at %v", c.Guest, o.Began, shut.Began)
				}
			}
		}
	}
}

// shutOut returns the spans from each answer to a revocation until the guest next tried to accept.
func (v *verdict) shutOut(c roster) (spans []span) {
	for _, o := range v.ops(revoked, accepted) {
		if o.Diary == c.Shared && o.Kind == revoked {
			spans = append(spans, span{o.Ended, math.MaxInt64})
		} else if o.Diary == c.Shared && len(spans) > 0 {
			spans[len(spans)-1].Ended = o.Began
		}
	}
	return spans
}

func (v *verdict) events() {
	statusAfter := map[string]client.ShareStatus{invited: client.SharePending, accepted: client.ShareAccepted, revoked: client.ShareRevoked}
	for _, c := range v.Crews {
		ours := func(o op) bool { return o.Diary == c.Plain || o.Diary == c.Signed }
		owner, written := c.Writers[0], each(where(v.ops(wrote, signed), ours), opID)
		for _, writer := range c.Writers {
			onceEach(v, "entry event", written, v.heard(writer, entryStream))
			v.inOrder("two writers' entry events", v.heard(owner, entryStream), v.heard(writer, entryStream))
		}
		// Which entries the guest hears of depends on when each is sent, but not their order.
		glimpsed := count(v.heard(c.Guest, entryStream))
		v.inOrder("the guest's entry events",
			where(v.heard(owner, entryStream), func(id string) bool { return glimpsed[id] > 0 }), v.heard(c.Guest, entryStream))

		changes := each(where(v.ops(invited, accepted, revoked), ours), func(o op) string { return string(statusAfter[o.Kind]) })
		v.inOrder("the owner's share events", changes, v.heard(owner, shareStream))
		v.inOrder("the guest's share events", changes, v.heard(c.Guest, shareStream))

		for _, agent := range append([]string{c.Guest}, c.Writers...) {
			concerning := where(v.ops(endorsed), func(o op) bool { return o.Agent == agent || o.Peer == agent })
			onceEach(v, "credential event", each(concerning, opID), v.heard(agent, credentialStream))
		}
	}
}

func (v *verdict) chains() {
	for _, c := range v.Crews {
		head, places := protocol.Genesis, []int{}
		for i, l := range v.links[c.Signed] {
			if l.Previous != head {
				v.complain("link %d of %s does not follow the one before it", i+1, c.Signed)
			}
			head, places = l.Hash, append(places, i+1)
		}
		granted := each(where(v.ops(signed), func(o op) bool { return o.Diary == c.Signed }), func(o op) int { return o.Sequence })
		onceEach(v, "acknowledged place", places, granted)
		if found := v.verdicts[c.Signed]; !found.Verified || found.Head != head {
			v.complain("%s does not verify up to its head: %+v", c.Signed, found.Break)
		}
	}
}

// Each entry is short enough to have one vector.
func (v *verdict) embeddings() {
	for _, e := range v.entries {
		if n := v.vectors[e.ID]; n != 1 {
			v.complain("the entry %s has %d vectors", e.ID, n)
		}
	}
}

// Of a signed diary only the last head is due, since it vouches for all before it.
func (v *verdict) anchors() {
	due := each(v.ops(dealt, endorsed), func(o op) string { return o.Hash.String() })
	for _, found := range v.verdicts {
		due = append(due, found.Head)
	}
	for hash := range count(slices.AppendSeq(due, maps.Keys(v.leaves))) {
		proof, anchored := v.proofs[hash]
		switch {
		case v.leaves[hash] != 1:
			v.complain("%s was queued %d times", hash, v.leaves[hash])
		case !anchored || proof.Leaf.String() != hash || !proof.Proves(proof.Leaf):
			v.complain("%s has no proof", hash)
		case v.roots[proof.Root] != 1:
			v.complain("the root over %s is on the chain %d times", hash, v.roots[proof.Root])
		}
	}
	// A batch that was sent, forgotten and gathered anew would leave such a root.
	used := count(each(slices.Collect(maps.Values(v.proofs)), func(p protocol.MerkleProof) string { return p.Root.String() }))
	for root := range v.roots {
		if used[root.String()] == 0 {
			v.complain("the root %s is on the chain, and in no proof", root)
		}
	}
}

// Any other code tells a client that trying again is of no use.
func (v *verdict) errors() {
	for _, f := range v.Failures {
		if f.Code != string(client.CodeUnavailable) && f.Code != gaveUp {
			v.complain("%s failed at %v with %s: %s", f.Kind, f.At, f.Code, f.Message)
		}
	}
}

func (v *verdict) coverage() {
	for _, f := range everyFault() {
		if v.times(f) == 0 {
			v.complain("the fault %q was never applied", f)
		}
	}
	if !slices.ContainsFunc(v.Crews, func(c roster) bool { return len(v.heard(c.Guest, entryStream)) > 0 }) {
		v.complain("no guest heard of any entry")
	}
	if len(v.Failures) == 0 {
		v.complain("no agent noticed any fault")
	}
	if err := tooFew(v.history, v.least); err != nil {
		v.complain("%v", err)
	}
}
