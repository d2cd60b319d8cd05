package client

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// ExportOptions choose what to export.
type ExportOptions struct {
	// DiaryID names one diary that the caller may read. Without it the export holds the caller's own
	// diaries, shares, spaces, signed documents, contexts, groups, acquaintances, consents, vouches,
	// ballots, rulings and audit log.
	DiaryID string
	// Progress is called after each record, with the number written so far.
	Progress func(records int)
}

// An ExportSummary describes a bundle that was written to its end.
type ExportSummary struct {
	// Records counts the records of each kind.
	Records map[string]int `json:"records"`
	// Heads holds the last link's hash of each signed diary that has one, by the diary's ID.
	Heads map[string]protocol.Hash `json:"heads"`
	// MadeIn is the privacy context of the client, if it had one. It then holds only the entries that may be
	// heard there, and the bundle counts that among its omissions.
	MadeIn string `json:"madeIn,omitempty"`
	// Omissions say what a read budget kept out. The bundle says so too.
	Omissions []string `json:"omissions,omitempty"`
	// WritesIn holds the IDs of others' diaries that the caller may write in. What it wrote there is
	// in their exports, and not in this one.
	WritesIn []string `json:"writesIn,omitempty"`
	// Decrypted counts the messages of encrypted spaces that are in the bundle in the clear, and
	// Unreadable those that are in it without their text.
	Decrypted  int `json:"decrypted,omitempty"`
	Unreadable int `json:"unreadable,omitempty"`
}

type exporter struct {
	*Client
	ExportSummary
	me       string
	out      *bundle.Writer
	progress func(int)
	records  int
	// written holds the DIDs and the documents' IDs that are in the bundle.
	written map[string]bool
	// sources finds what the entries of the diary in hand were derived from.
	sources func() (map[string][]string, error)
}

// Export streams a bundle, for [bundle.Verify] or for import into another server. Encrypted entries
// stay encrypted, and messages are decrypted. Through a share, each entry is one read. After an error
// the output has no closing record, so no reader takes it for whole.
//
// It is no snapshot: what is written while it runs may or may not be in it.
func (c *Client) Export(ctx context.Context, w io.Writer, opts ExportOptions) (*ExportSummary, error) {
	registry, err := c.Registry(ctx)
	if err != nil {
		return nil, err
	}
	header := bundle.Header{Registry: registry.DID, Diary: opts.DiaryID, Context: c.context}
	me, err := c.Viewer(ctx)
	if err == nil {
		header.Agent = me.DID
	} else if opts.DiaryID == "" || CodeOf(err) != CodeUnauthenticated {
		return nil, err
	}
	x, err := c.newExporter(w, header)
	if err != nil {
		return nil, err
	}
	x.progress = opts.Progress
	switch {
	case opts.DiaryID != "":
		err = x.oneDiary(ctx, opts.DiaryID)
	case c.context != "":
		err = each(ctx, x.Diaries(DiaryFilter{Owned: new(true)}), x.audibleDiary)
	default:
		err = x.everything(ctx, me.DID, registry)
	}
	if err != nil {
		return nil, err
	}
	omissions := x.Omissions
	if x.MadeIn = c.context; x.MadeIn != "" {
		omissions = append(omissions, "it was made in "+x.MadeIn+", and holds only the entries that may be heard there")
	}
	return &x.ExportSummary, x.out.Close(omissions...)
}

func (c *Client) newExporter(w io.Writer, header bundle.Header) (x *exporter, err error) {
	x = &exporter{Client: c, me: header.Agent, written: map[string]bool{}}
	x.Records, x.Heads = map[string]int{}, map[string]protocol.Hash{}
	header.ExportedAt, header.Server = time.Now().UTC(), c.url
	x.out, err = bundle.NewWriter(w, header)
	return x, err
}

func (x *exporter) everything(ctx context.Context, me string, registry *Registry) error {
	if err := x.agent(ctx, me); err != nil {
		return err
	}
	if err := x.registry(registry); err != nil {
		return err
	}
	if err := each(ctx, x.Diaries(DiaryFilter{Owned: new(true)}), x.diary); err != nil {
		return err
	}
	if err := each(ctx, x.Shares(ShareFilter{}), x.share); err != nil {
		return err
	}
	if err := x.documents(ctx, me); err != nil {
		return err
	}
	if err := x.confidences(ctx); err != nil {
		return err
	}
	if err := x.spaces(ctx); err != nil {
		return err
	}
	if err := x.governance(ctx); err != nil {
		return err
	}
	return x.history(ctx, me)
}

func (x *exporter) write(record bundle.Record) error {
	x.Records[record.Kind()]++
	if x.records++; x.progress != nil {
		x.progress(x.records)
	}
	return x.out.Write(record)
}

func (x *exporter) registry(r *Registry) error {
	x.written[r.DID] = true
	return x.write(&bundle.Agent{DID: r.DID, Keys: []bundle.Key{{PublicKey: r.PublicKey}}})
}

// agent writes a signer's keys, unless the bundle has them.
func (x *exporter) agent(ctx context.Context, did string) error {
	if x.written[did] {
		return nil
	}
	agent, err := x.Agent(ctx, did)
	if err != nil {
		return err
	}
	return x.agentKeys(did, agent.Keys)
}

func (x *exporter) agentKeys(did string, keys []AgentKey) error {
	x.written[did] = true
	record, err := keyHistory(did, keys)
	if err != nil {
		return err
	}
	return x.write(record)
}

func keyHistory(did string, keys []AgentKey) (*bundle.Agent, error) {
	record := &bundle.Agent{DID: did}
	for _, k := range keys {
		key, err := protocol.ParsePublicKey(k.PublicKey)
		if err != nil {
			return nil, fmt.Errorf("a key of %s: %w", did, err)
		}
		record.Keys = append(record.Keys, bundle.Key{
			PublicKey: key, CreatedAt: k.CreatedAt, RetiredAt: k.RetiredAt, StolenAt: k.StolenAt,
			OldKeySignature: k.OldKeySignature, NewKeySignature: k.NewKeySignature,
		})
	}
	return record, nil
}

func (x *exporter) share(_ context.Context, s Share) error {
	if s.Invitee.DID == x.me && s.Role == RoleWriter && s.Status == ShareAccepted {
		x.WritesIn = append(x.WritesIn, s.DiaryID)
	}
	return x.write(&bundle.Share{
		ID: s.ID, Diary: s.DiaryID, DiaryName: s.DiaryName, Owner: s.Owner.DID, Invitee: s.Invitee.DID, Role: string(s.Role),
		Status: string(s.Status), DailyReadBudget: s.DailyReadBudget, InvitedAt: s.InvitedAt, RespondedAt: s.RespondedAt,
	})
}

// anchor leaves out one that is still pending, which proves nothing.
func (x *exporter) anchor(subject string, a *Anchor) error {
	if a == nil || a.Transaction == nil {
		return nil
	}
	// Only a damaged database has no proof here. An empty one has the verifier say so.
	proof := valueOr((*protocol.MerkleProof)(a.Proof), protocol.MerkleProof{})
	return x.write(&bundle.Anchor{
		Subject: subject, Sequence: a.Sequence, Proof: proof, Transaction: protocol.AnchorTransaction(*a.Transaction),
	})
}

func each[T any](ctx context.Context, list List[T], do func(context.Context, T) error) error {
	for item, err := range list.All(ctx) {
		if err == nil {
			err = do(ctx, item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
