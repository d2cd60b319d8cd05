package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// AnchorStatus says how far a hash has come on its way to the blockchain.
type AnchorStatus string

// The states of an anchor.
const (
	AnchorPending  AnchorStatus = "PENDING" // Not in a block, or no longer. The server keeps trying.
	AnchorAnchored AnchorStatus = "ANCHORED"
)

// An Anchor is a hash on a blockchain, or on its way there.
type Anchor struct {
	Hash protocol.Hash `json:"hash"`
	// Kind is CREDENTIAL, INTERACTION, IPR, CHAIN_HEAD, DOCUMENT or VOTE.
	Kind string `json:"kind"`
	// Sequence is a chain head's place in its diary.
	Sequence int          `json:"sequence,omitempty"`
	Status   AnchorStatus `json:"status"`
	// Reason says what a pending anchor waits for.
	Reason    string    `json:"reason,omitempty"`
	CreatedAt time.Time `json:"createdAt"`
	// Proof is set once the hash has a batch, and Transaction while that is in a block.
	Proof       *MerkleProof       `json:"proof,omitempty"`
	Transaction *AnchorTransaction `json:"transaction,omitempty"`
}

// A MerkleProof converts to a [protocol.MerkleProof], which can check it.
type MerkleProof struct {
	Root     protocol.Hash   `json:"root"`
	Leaf     protocol.Hash   `json:"leaf"`
	Siblings []protocol.Hash `json:"siblings"`
	Index    int             `json:"index"`
	Count    int             `json:"count"`
}

// An AnchorTransaction converts to a [protocol.AnchorTransaction], which describes it.
type AnchorTransaction struct {
	ChainID     uint64    `json:"chainId"`
	Local       bool      `json:"local"`
	Sender      string    `json:"sender"`
	Hash        string    `json:"hash"`
	BlockNumber uint64    `json:"blockNumber"`
	BlockTime   time.Time `json:"blockTime"`
}

// AnchorDocument anchors the hash of any bytes in a transaction of its own. A hash that the server
// knows keeps its first anchor.
func (c *Client) AnchorDocument(ctx context.Context, hash protocol.Hash) (*Anchor, error) {
	resp, err := gql.AnchorDocument(ctx, c.repeatable(), gql.AnchorDocumentInput{Hash: hash.String()})
	if err != nil {
		return nil, err
	}
	return new(toAnchor(resp.AnchorDocument.Anchor)), nil
}

// Anchor returns the first anchor of a hash: a document's, a credential's, an interaction's, an
// IPR's or a chain head's.
func (c *Client) Anchor(ctx context.Context, hash protocol.Hash) (*Anchor, error) {
	resp, err := gql.GetAnchor(ctx, c.repeatable(), hash.String())
	if err != nil {
		return nil, err
	}
	if resp.Anchor == nil {
		return nil, noAnchor(hash)
	}
	return optionalAnchor(resp.Anchor), nil
}

// AnchoredDocuments lists the documents that the caller was first to anchor.
func (c *Client) AnchoredDocuments() List[Anchor] {
	return List[Anchor]{func(ctx context.Context, p PageOptions) (*Page[Anchor], error) {
		resp, err := gql.AnchoredDocuments(ctx, c.repeatable(), p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		return toAnchors(resp.AnchoredDocuments), nil
	}}
}

// DiaryAnchors lists the heads of a signed diary that were queued for anchoring.
func (c *Client) DiaryAnchors(diaryID string) List[Anchor] {
	return List[Anchor]{func(ctx context.Context, p PageOptions) (*Page[Anchor], error) {
		resp, err := gql.ChainAnchors(ctx, c.repeatable(), diaryID, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Diary.Chain == nil {
			return nil, notFound("signed diary", diaryID)
		}
		return toAnchors(resp.Diary.Chain.Anchors), nil
	}}
}

func noAnchor(hash protocol.Hash) error {
	return &Error{Code: CodeNotFound, Message: "this server has no anchor of " + hash.String()}
}

func toAnchor(a gql.Anchor) Anchor {
	return Anchor{
		Hash: a.Hash, Kind: a.Kind, Sequence: a.Sequence, Status: AnchorStatus(a.Status), Reason: a.Reason, CreatedAt: a.CreatedAt,
		Proof: (*MerkleProof)(a.Proof), Transaction: (*AnchorTransaction)(a.Transaction),
	}
}

func optionalAnchor(a *gql.Anchor) *Anchor {
	if a == nil {
		return nil
	}
	return new(toAnchor(*a))
}

func toAnchors(page gql.Anchors) *Page[Anchor] {
	return newPage(page.Nodes, page.PageInfo, page.TotalCount, toAnchor)
}
