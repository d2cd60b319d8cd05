package client

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Chain is where a signed diary stands.
type Chain struct {
	Length int `json:"length"`
	// Head is the last link's hash, or [protocol.Genesis]. Keep it elsewhere to notice a cut later.
	Head string `json:"head"`
	// Anchor is the newest anchored head, or else one that waits to be.
	Anchor *Anchor `json:"anchor,omitempty"`
}

// A ChainVerdict is what the server found when it checked a signed diary.
type ChainVerdict struct {
	Verified bool `json:"verified"`
	// Length and Head describe the links that follow each other with good signatures.
	Length int         `json:"length"`
	Head   string      `json:"head"`
	Break  *ChainBreak `json:"break,omitempty"`
	// AnchoredThrough is the last link that the blockchain confirms, or 0.
	AnchoredThrough int `json:"anchoredThrough"`
	// StolenKeyLinks came from a key after the moment of its reported theft.
	StolenKeyLinks []int `json:"stolenKeyLinks"`
}

// A ChainBreak is the first link at which a chain stops proving anything.
type ChainBreak struct {
	Sequence int    `json:"sequence"`
	Reason   string `json:"reason"`
	Message  string `json:"message"`
}

// A Redaction is the link that records the erasure of the entry at the place Redacts.
type Redaction struct {
	Sequence int           `json:"sequence"`
	Redacts  int           `json:"redacts"`
	Hash     protocol.Hash `json:"hash"`
}

// Chain returns the chain of a signed diary.
func (c *Client) Chain(ctx context.Context, diaryID string) (*Chain, error) {
	resp, err := gql.DiaryChain(ctx, c.repeatable(), diaryID)
	if err != nil {
		return nil, err
	}
	if resp.Diary == nil || resp.Diary.Chain == nil {
		return nil, notFound("signed diary", diaryID)
	}
	chain := resp.Diary.Chain
	return &Chain{Length: chain.Length, Head: chain.Head, Anchor: optionalAnchor(chain.Anchor)}, nil
}

// VerifyDiary has the server check a signed diary's rows against their signatures and their anchor,
// and look for head unless that is nil. To take no server's word, verify a [Client.Export].
func (c *Client) VerifyDiary(ctx context.Context, diaryID string, head *protocol.Hash) (*ChainVerdict, error) {
	var wanted string
	if head != nil {
		wanted = head.String()
	}
	resp, err := gql.VerifyChain(ctx, c.repeatable(), diaryID, wanted)
	if err != nil {
		return nil, err
	}
	v := resp.VerifyChain
	return &ChainVerdict{v.Verified, v.Length, v.Head, (*ChainBreak)(v.Break), v.AnchoredThrough, v.StolenKeyLinks}, nil
}

// CorrectEntry adds an entry to a signed diary that corrects an earlier one, which stays as it is.
// The correction goes to that entry's diary, and is encrypted if that entry is.
func (c *Client) CorrectEntry(ctx context.Context, id string, correction NewEntry) (*Entry, error) {
	old, err := c.Entry(ctx, id)
	if err != nil {
		return nil, err
	}
	correction.DiaryID, correction.Encrypt = old.Diary.ID, correction.Encrypt || old.Encrypted
	return c.createEntry(ctx, correction, old)
}

// RedactEntry erases the title, content, tags and metadata of a signed entry for good, and keeps the
// chain: a writer its own, the diary's owner any.
func (c *Client) RedactEntry(ctx context.Context, id string) (*Redaction, error) {
	// This tells where the entry is without reading it. The bytes to sign are built here all the same.
	prepared, err := gql.PrepareRedaction(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	var place struct {
		Diary   string
		Redacts int
	}
	if err := json.Unmarshal(prepared.PrepareRedaction.SigningInput, &place); err != nil || place.Redacts < 1 {
		return nil, fmt.Errorf("the server did not say where the entry %q is, so nothing was signed", id)
	}
	signer, err := c.currentSigner(ctx, purposeSigning)
	if err != nil {
		return nil, err
	}
	var resp *gql.RedactEntryResponse
	end := chainEnd{sequence: prepared.PrepareRedaction.Sequence, previous: prepared.PrepareRedaction.Previous}
	err = appendToChain(ctx, maxSignings, func() (err error) {
		link := end.sign(signer, protocol.Link{Diary: place.Diary, Redacts: place.Redacts})
		resp, err = gql.RedactEntry(ctx, c.repeatable(), gql.RedactEntryInput{Id: id, Link: linkInput(link, "")})
		return err
	}, func(moved chainEnd) error {
		end = moved
		return nil
	})
	if err != nil {
		return nil, err
	}
	return new(Redaction(resp.RedactEntry.Link)), nil
}
