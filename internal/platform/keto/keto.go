// Package keto talks to Ory Keto, which holds a copy of who may do what.
//
// PostgreSQL is the truth. [Client.Set] makes Keto's tuples for one object match
// it, [Client.Objects] lets a reconciler find what has drifted, and
// [Client.Check] asks Keto for a second opinion. The permission model is
// deploy/ory/namespaces.ts.
//
// An error always means that Keto gave no answer. It is never a denial, and
// callers should report it as an outage.
package keto

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	oryapi "github.com/ory/client-go"
	ketoapi "github.com/ory/keto-client-go"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// The namespaces of the permission model.
const (
	AgentNamespace = "Agent"
	DiaryNamespace = "Diary"
	SpaceNamespace = "Space"
)

// requestTimeout is short because a caller's read waits on every check.
const requestTimeout = 3 * time.Second

// A Client is safe for concurrent use.
type Client struct {
	read, write *ketoapi.APIClient
	// Keto's own SDK predates the batch check, which only Ory's general one has.
	batch     *oryapi.APIClient
	batchSize atomic.Int64
}

// New returns a client of Keto's read and write APIs. It makes no request.
func New(readURL, writeURL string) (*Client, error) {
	readURL, err := rest.BaseURL("Keto read URL", readURL)
	if err != nil {
		return nil, err
	}
	writeURL, err = rest.BaseURL("Keto write URL", writeURL)
	if err != nil {
		return nil, err
	}
	web := rest.NewClient(requestTimeout)
	c := &Client{read: sdk(readURL, web), write: sdk(writeURL, web), batch: rest.SDK(readURL, web)}
	c.batchSize.Store(maxBatchSize)
	return c, nil
}

func sdk(baseURL string, web *http.Client) *ketoapi.APIClient {
	cfg := ketoapi.NewConfiguration()
	cfg.Servers = ketoapi.ServerConfigurations{{URL: baseURL}}
	cfg.HTTPClient = web
	return ketoapi.NewAPIClient(cfg)
}

// Verify returns nil if both APIs answer, Keto reaches its database, and the
// permission model is loaded. Without the model, single checks deny everything
// and report no error. A model from before spaces passes: see [Client.Outdated].
func (c *Client) Verify(ctx context.Context) error {
	loaded, err := c.namespaces(ctx)
	if err != nil {
		return err
	}
	for _, name := range []string{AgentNamespace, DiaryNamespace} {
		if !slices.Contains(loaded, name) {
			return fmt.Errorf("the namespace %s is not loaded in Keto: point its namespaces.location at deploy/ory/namespaces.ts", name)
		}
	}
	// An empty patch changes nothing, but only the write API takes one, and it
	// opens a transaction, which Keto's health endpoint does not.
	if err := rest.Do(c.write.RelationshipApi.PatchRelationships(ctx).RelationshipPatch([]ketoapi.RelationshipPatch{})); err != nil {
		return fmt.Errorf("reach Keto's write API and its database: %w", err)
	}
	return nil
}

// Outdated returns an error only if Keto answers, and has a model from before
// spaces. Everything but spaces works with that one.
func (c *Client) Outdated(ctx context.Context) error {
	loaded, _ := c.namespaces(ctx) // Verify reports an outage.
	if slices.Contains(loaded, DiaryNamespace) && !slices.Contains(loaded, SpaceNamespace) {
		return errors.New("the namespace Space is not loaded in Keto: give it this release's deploy/ory/namespaces.ts")
	}
	return nil
}

func (c *Client) namespaces(ctx context.Context) (names []string, err error) {
	list, err := rest.Result(c.read.RelationshipApi.ListRelationshipNamespaces(ctx))
	if err != nil {
		return nil, fmt.Errorf("list namespaces at Keto's read API: %w", err)
	}
	for _, namespace := range list.GetNamespaces() {
		names = append(names, namespace.GetName())
	}
	return names, nil
}
