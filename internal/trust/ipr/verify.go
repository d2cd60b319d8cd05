package ipr

import (
	"context"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/agentkey"
	"github.com/exuvia-dev/exuvia/internal/agent"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/trust/anchor"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Verdict says whether an agent attested an output, and that is anchored.
type Verdict struct {
	Verified        bool
	Reason, Message *string
	// IPR is nil if there is no such record.
	IPR *ent.IPR
}

func (v *Verdict) fail(reason, message string) (*Verdict, error) {
	v.Reason, v.Message = &reason, &message
	return v, nil
}

// Verify looks for an agent's record of an output, and checks it from its
// signature to the chain.
func (a *Archive) Verify(ctx context.Context, agentRef, outputHash string) (*Verdict, error) {
	output, err := agent.ParseHash("outputHash", outputHash)
	if err != nil {
		return nil, err
	}
	v := &Verdict{}
	author, err := a.Agents.Find(ctx, "agent", agentRef)
	if author != nil {
		v.IPR, err = a.ofOutput(ctx, author.ID, output)
	}
	if err != nil {
		return nil, err
	}
	if v.IPR == nil {
		return v.fail("no_matching_ipr", "this agent has no record of that output here")
	}
	check, flaw, err := a.examine(ctx, v.IPR)
	switch {
	case err != nil:
		return nil, err
	case flaw != "":
		return v.fail("signature_invalid", flaw)
	case v.IPR.VoidedAt != nil:
		return v.fail("key_stolen", "the key that signed the record was reported stolen")
	case check.Discrepancy:
		return v.fail("anchor_mismatch", *check.Details)
	case check.ChainStatus == anchor.Unreachable:
		return v.fail("anchor_not_confirmed", "the record is signed, but the chain could not be asked: "+*check.Details)
	case check.DatabaseStatus != anchor.Anchored || check.ChainStatus != anchor.Confirmed:
		return v.fail("anchor_not_confirmed", "the record is signed, but the chain does not confirm it yet")
	}
	v.Verified = true
	return v, nil
}

// Check holds a stored record against its signature and against the chain.
func (a *Archive) Check(ctx context.Context, id uuid.UUID) (*anchor.Check, error) {
	row, err := a.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	if row == nil {
		return nil, fault.NotFound("IPR").At("id")
	}
	check, flaw, err := a.examine(ctx, row)
	if err == nil && flaw != "" {
		check.Discrepancy, check.Details = true, &flaw
	}
	return check, err
}

// examine believes nothing in the row but what the document's signature covers.
func (a *Archive) examine(ctx context.Context, row *ent.IPR) (check *anchor.Check, flaw string, err error) {
	key, err := a.DB.Ent(ctx).AgentKey.Query().Where(agentkey.ID(row.KeyID)).WithAgent().Only(ctx)
	if err != nil {
		return nil, "", err
	}
	anchors, err := a.Anchors.Of(ctx, []uuid.UUID{row.ID})
	if err != nil {
		return nil, "", err
	}
	hash, flaw := inspect(row, key)
	if anchors[row.ID] == nil {
		return &anchor.Check{
			DatabaseStatus: anchor.Pending, ChainStatus: anchor.Absent, Discrepancy: true, Details: new("the record's anchor is gone from the database"),
		}, flaw, nil
	}
	check, err = a.Anchors.Check(ctx, anchors[row.ID], hash)
	return check, flaw, err
}

func inspect(row *ent.IPR, key *ent.AgentKey) (hash protocol.Hash, flaw string) {
	record, err := protocol.ParseIPR(row.Document)
	if err != nil {
		return hash, "the stored record is malformed"
	}
	public, err := protocol.ParsePublicKey(key.PublicKey)
	if err != nil || key.AgentID != row.AgentID || key.Edges.Agent.Did != record.AgentDID || !record.SignedBy(public) {
		return record.Hash(), "the stored record does not carry its agent's signature"
	}
	if !repeats(row, record) {
		return record.Hash(), "the database's copy of the record's fields differs from what its agent signed"
	}
	return record.Hash(), ""
}

func repeats(row *ent.IPR, record *protocol.IPR) bool {
	text := func(column *string) string {
		if column == nil {
			return ""
		}
		return *column
	}
	var envelope string
	if record.AAERef != nil {
		envelope = record.AAERef.String()
	}
	return row.Hash == record.Hash().String() && row.OutputHash == record.OutputHash.String() && row.OutputType == record.OutputType &&
		row.Confidence == record.Confidence.InexactFloat64() && row.ProducedAt.Equal(storedTime(record)) &&
		text(row.ConfidenceBasis) == record.ConfidenceBasis && text(row.AaeRef) == envelope
}
