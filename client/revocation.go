package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Registry is the server's own identity, which signs tier credentials, violations and revocation lists.
type Registry struct {
	DID       string             `json:"did"`
	PublicKey protocol.PublicKey `json:"publicKey"`
	// Verticals are those that documents may name.
	Verticals []string `json:"verticals"`
}

// A RevocationList is an issuer's revoked credentials that have not yet expired.
type RevocationList struct {
	protocol.RevocationList
	// Document is the list as the registry signed it, to hand to others.
	Document json.RawMessage
}

// A TheftReport counts what [Client.ReportStolenKey] undid.
type TheftReport struct {
	CredentialsRevoked    int `json:"credentialsRevoked"`
	InteractionsVoided    int `json:"interactionsVoided"`
	IPRsVoided            int `json:"iprsVoided"`
	DeclarationsWithdrawn int `json:"declarationsWithdrawn"`
}

// Registry returns the server's identity.
func (c *Client) Registry(ctx context.Context) (*Registry, error) {
	resp, err := gql.Registry(ctx, c.repeatable())
	if err != nil {
		return nil, err
	}
	return &Registry{DID: resp.Registry.Did, PublicKey: resp.Registry.PublicKey, Verticals: resp.Registry.Verticals}, nil
}

// RevocationList returns an issuer's list, once it has checked that the registry's key signed it,
// that it is this issuer's and that it is fresh.
func (c *Client) RevocationList(ctx context.Context, issuer string) (*RevocationList, error) {
	did, err := c.did(ctx, issuer)
	if err != nil {
		return nil, err
	}
	registry, err := c.Registry(ctx)
	if err != nil {
		return nil, err
	}
	resp, err := gql.RevocationList(ctx, c.repeatable(), did)
	if err != nil {
		return nil, err
	}
	list, err := protocol.ParseRevocationList(resp.RevocationList, registry.PublicKey)
	switch {
	case err != nil:
		return nil, fmt.Errorf("the server sent a revocation list that does not hold: %w", err)
	case list.Issuer != did:
		return nil, errors.New("the server sent the revocation list of another issuer")
	case time.Since(list.IssuedAt) > protocol.RevocationListTTL+protocol.ClockSkew:
		return nil, fmt.Errorf("the server sent a revocation list from %s, which is too old; check both clocks", list.IssuedAt.Format(time.RFC3339))
	}
	return &RevocationList{*list, resp.RevocationList}, nil
}

// ReportStolenKey revokes all that the registry has received from one of the caller's keys since it
// was stolen. Rotate the key out first.
func (c *Client) ReportStolenKey(ctx context.Context, key protocol.PublicKey, since time.Time) (*TheftReport, error) {
	resp, err := gql.ReportStolenKey(ctx, c.once(), gql.ReportStolenKeyInput{PublicKey: key.String(), Since: since})
	if err != nil {
		return nil, err
	}
	r := resp.ReportStolenKey
	return &TheftReport{r.CredentialsRevoked, r.InteractionsVoided, r.IprsVoided, r.DeclarationsWithdrawn}, nil
}
