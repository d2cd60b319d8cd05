package client

import (
	"context"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// A SyncReport counts what [Client.Sync] checked and repaired. All is zero on a server without Ory.
type SyncReport struct {
	TuplesAdded       int `json:"tuplesAdded"`
	TuplesRemoved     int `json:"tuplesRemoved"`
	IdentitiesChecked int `json:"identitiesChecked"`
	LeftoversCleared  int `json:"leftoversCleared"`
}

// Sync makes Keto, Kratos and Hydra agree with the database. It needs [Options.AdminKey].
func (c *Client) Sync(ctx context.Context) (*SyncReport, error) {
	resp, err := gql.Sync(ctx, c.once())
	if err != nil {
		return nil, err
	}
	return new(SyncReport(resp.Sync)), nil
}
