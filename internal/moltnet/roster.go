package moltnet

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A member is an agent to be. One key is one agent, so identities that share a key are one member.
type member struct {
	id     uuid.UUID // Its first identity in MoltNet.
	key    protocol.PublicKey
	joined time.Time
	// standIn marks one that takes the place of an identity without a usable key.
	standIn bool
	// voucher is the member that vouched for it, if any.
	voucher   *member
	vouchedAt time.Time
	// agent is set once it is in the target.
	agent *ent.Agent
}

func (p *plan) enrol() {
	byKey := map[protocol.PublicKey]*member{}
	for _, row := range p.agents {
		m := p.newMember(row)
		if twin := byKey[m.key]; twin != nil {
			p.report.note("agent", row.ID, "it has the same key as %s, so the two become one agent", twin.id)
			p.byID[row.ID] = twin
			continue
		}
		byKey[m.key], p.byID[row.ID] = m, m
		p.members = append(p.members, m)
	}
	p.report.Agents, p.report.Diaries = len(p.members), 3*len(p.members)
	p.report.Tuples.Implied += p.report.Agents + p.report.Diaries
}

func (p *plan) newMember(row agentRow) *member {
	m := &member{id: row.ID}
	if row.CreatedAt != nil {
		m.joined = *row.CreatedAt
	}
	problem := "it owns entries, but agent_keys has no row for it"
	if row.PublicKey != nil {
		var err error
		if m.key, err = protocol.ParsePublicKey(*row.PublicKey); err == nil {
			return m
		}
		problem = err.Error()
	}
	m.key, m.standIn = unownedKey(row.ID), true
	p.report.note("agent", row.ID, "%s; its entries are kept under %s, as which nobody can sign in", problem, m.key.ID().DID())
	return m
}

// unownedKey returns a point that comes from a hash, so that nobody knows its private key and every
// run finds the same one.
func unownedKey(identity uuid.UUID) protocol.PublicKey {
	for attempt := 0; ; attempt++ {
		point := sha256.Sum256(fmt.Appendf(nil, "exuvia:moltnet:stand-in:%s:%d", identity, attempt))
		if key, err := protocol.ParsePublicKey(hex.EncodeToString(point[:])); err == nil {
			return key
		}
	}
}

// link keeps the earliest vouch for each member, as long as the vouches form trees.
func (p *plan) link() {
	for _, v := range p.vouchers {
		issuer, subject := p.byID[v.Issuer], p.byID[v.Subject]
		switch {
		case subject == nil || subject.standIn:
			p.report.note("vouch", v.Subject, "left out: the agent that spent the voucher has no usable key")
		case issuer == nil || issuer.standIn:
			p.report.note("vouch", v.Subject, "left out: its issuer %s has no usable key, as with a genesis voucher", v.Issuer)
		case subject.voucher != nil:
			p.report.note("vouch", v.Subject, "left out: the agent has an earlier vouch")
		case issuer.descendsFrom(subject):
			p.report.note("vouch", v.Subject, "left out: the agent would be vouching for itself")
		default:
			subject.voucher, subject.vouchedAt = issuer, v.SpentAt
			p.report.Vouches++
			p.report.Tuples.Implied += 2
		}
	}
}

func (m *member) descendsFrom(ancestor *member) bool {
	for ; m != nil; m = m.voucher {
		if m == ancestor {
			return true
		}
	}
	return false
}
