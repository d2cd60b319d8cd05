package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// ChainStatus is what the blockchain says of an anchor.
type ChainStatus string

// The blockchain's answers.
const (
	ChainConfirmed   ChainStatus = "CONFIRMED"
	ChainAbsent      ChainStatus = "ABSENT"
	ChainMismatch    ChainStatus = "MISMATCH" // Its transaction does not prove this hash.
	ChainUnreachable ChainStatus = "UNREACHABLE"
)

// An AnchorCheck is the database's word on an anchor, beside the blockchain's.
type AnchorCheck struct {
	DatabaseStatus AnchorStatus `json:"databaseStatus"`
	ChainStatus    ChainStatus  `json:"chainStatus"`
	// Discrepancy says that the two, or the record and its signature, contradict each other.
	Discrepancy bool   `json:"discrepancy"`
	Details     string `json:"details,omitempty"`
}

// AnchorHealth is the state of anchoring as a whole.
type AnchorHealth struct {
	// ChainID is 0 if the blockchain could not be asked.
	ChainID uint64 `json:"chainId,omitempty"`
	Local   bool   `json:"local"`
	// Sender is the address that sends and pays, and Balance its funds in wei.
	Sender          string    `json:"sender,omitempty"`
	Balance         string    `json:"balance,omitempty"`
	PendingItems    int       `json:"pendingItems"`
	PendingBatches  int       `json:"pendingBatches"`
	AnchoredBatches int       `json:"anchoredBatches"`
	OldestPendingAt time.Time `json:"oldestPendingAt,omitzero"`
	LastAnchoredAt  time.Time `json:"lastAnchoredAt,omitzero"`
	// Reason says what holds anchoring up.
	Reason string `json:"reason,omitempty"`
}

// CheckAnchor has the server hold the first anchor of a hash against the blockchain.
func (c *Client) CheckAnchor(ctx context.Context, hash protocol.Hash) (*AnchorCheck, error) {
	resp, err := gql.CheckAnchor(ctx, c.repeatable(), hash.String())
	if err != nil {
		return nil, err
	}
	if resp.CheckAnchor == nil {
		return nil, noAnchor(hash)
	}
	return toAnchorCheck(*resp.CheckAnchor), nil
}

// CheckIPR has the server hold a stored IPR against its signature and the blockchain.
func (c *Client) CheckIPR(ctx context.Context, id string) (*AnchorCheck, error) {
	resp, err := gql.CheckIPR(ctx, c.repeatable(), id)
	if err != nil {
		return nil, err
	}
	return toAnchorCheck(resp.CheckIpr), nil
}

// AnchorHealth needs [Options.AdminKey].
func (c *Client) AnchorHealth(ctx context.Context) (*AnchorHealth, error) {
	resp, err := gql.AnchorHealth(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	return new(AnchorHealth(resp.AnchorHealth)), nil
}

func toAnchorCheck(c gql.AnchorCheck) *AnchorCheck {
	return &AnchorCheck{AnchorStatus(c.DatabaseStatus), ChainStatus(c.ChainStatus), c.Discrepancy, c.Details}
}
