package ory

import (
	"context"
	"fmt"
	"net/http"
	"time"

	oryapi "github.com/ory/client-go"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// agentSchema is the ID that deploy/ory/kratos.yml gives agent.schema.json.
const agentSchema = "agent"

// Kratos is a client of Ory Kratos's admin API. It is safe for concurrent use.
type Kratos struct {
	adminURL   string
	web        *http.Client
	identities oryapi.IdentityAPI
}

// NewKratos returns a client of Kratos's admin API. It makes no request.
func NewKratos(adminURL string) (*Kratos, error) {
	adminURL, err := rest.BaseURL("Kratos admin URL", adminURL)
	if err != nil {
		return nil, err
	}
	web := rest.NewClient(requestTimeout)
	return &Kratos{adminURL: adminURL, web: web, identities: rest.SDK(adminURL, web).IdentityAPI}, nil
}

// Ready returns nil if the admin API answers and Kratos reaches its database.
func (k *Kratos) Ready(ctx context.Context) error {
	if _, err := rest.Get(ctx, k.web, k.adminURL+"/admin/health/ready"); err != nil {
		return fmt.Errorf("reach Kratos's admin API and its database: %w", err)
	}
	return nil
}

// An Identity is an agent as Kratos knows it. The key is in its canonical form,
// "ed25519:" and padded base64.
type Identity struct{ DID, PublicKey string }

func (i Identity) traits() map[string]any {
	return map[string]any{"did": i.DID, "public_key": i.PublicKey}
}

// PutIdentity makes sure that one identity has this DID, and that it has this
// key. It returns the ID that Kratos gave it.
func (k *Kratos) PutIdentity(ctx context.Context, agent Identity) (id string, err error) {
	stored, err := k.findOrCreate(ctx, agent)
	if err == nil && trait(stored, "public_key") != agent.PublicKey {
		// A patch leaves alone what an operator has set, such as the state.
		patch := []oryapi.JsonPatch{{Op: "replace", Path: "/traits/public_key", Value: agent.PublicKey}}
		stored, err = rest.Result(k.identities.PatchIdentity(ctx, stored.Id).JsonPatch(patch))
	}
	if err != nil {
		return "", fmt.Errorf("put identity %q in Kratos: %w", agent.DID, err)
	}
	return stored.Id, nil
}

func (k *Kratos) findOrCreate(ctx context.Context, agent Identity) (*oryapi.Identity, error) {
	if stored, err := k.find(ctx, agent.DID); stored != nil || err != nil {
		return stored, err
	}
	body := oryapi.CreateIdentityBody{SchemaId: agentSchema, Traits: agent.traits()}
	created, createErr := rest.Result(k.identities.CreateIdentity(ctx).CreateIdentityBody(body))
	if rest.HasStatus(createErr, http.StatusConflict) {
		// The schema makes the DID unique, so another caller has won a race.
		if stored, err := k.find(ctx, agent.DID); stored != nil || err != nil {
			return stored, err
		}
	}
	return created, createErr
}

// FindIdentity returns the ID of the identity that has this DID.
func (k *Kratos) FindIdentity(ctx context.Context, did string) (id string, found bool, err error) {
	stored, err := k.find(ctx, did)
	if err != nil {
		return "", false, fmt.Errorf("find identity %q in Kratos: %w", did, err)
	}
	return stored.GetId(), stored != nil, nil
}

// find returns nil if no agent has the DID.
func (k *Kratos) find(ctx context.Context, did string) (*oryapi.Identity, error) {
	matches, err := rest.List(k.identities.ListIdentities(ctx).CredentialsIdentifier(did))
	if err != nil {
		return nil, err
	}
	// Kratos matches loosely: in any case, in any schema, and everyone when the
	// identifier is empty.
	for _, match := range matches {
		if match.SchemaId == agentSchema && trait(&match, "did") == did {
			return &match, nil
		}
	}
	return nil, nil
}

func trait(identity *oryapi.Identity, name string) string {
	traits, _ := identity.Traits.(map[string]any)
	value, _ := traits[name].(string)
	return value
}

// DeleteIdentity removes the identity that has this DID, with its sessions. A
// missing identity is no error.
func (k *Kratos) DeleteIdentity(ctx context.Context, did string) error {
	id, found, err := k.FindIdentity(ctx, did)
	if !found {
		return err
	}
	err = rest.Do(k.identities.DeleteIdentity(ctx, id))
	if err != nil && !rest.HasStatus(err, http.StatusNotFound) {
		return fmt.Errorf("delete identity %q in Kratos: %w", did, err)
	}
	return nil
}

// A Recovery is a single-use code that buys a Kratos session. Under Exuvia's
// Kratos configuration, it is redeemed by posting the JSON
// {"method": "code", "code": Code} to FlowURL.
type Recovery struct {
	Code, FlowURL string
	ExpiresAt     time.Time
}

// RecoveryCode starts a recovery of the identity, in a flow that needs no browser.
func (k *Kratos) RecoveryCode(ctx context.Context, identityID string) (Recovery, error) {
	body := oryapi.CreateRecoveryCodeForIdentityBody{IdentityId: identityID, FlowType: new("api")}
	code, err := rest.Result(k.identities.CreateRecoveryCodeForIdentity(ctx).CreateRecoveryCodeForIdentityBody(body))
	if err != nil {
		return Recovery{}, fmt.Errorf("create a recovery code in Kratos: %w", err)
	}
	return Recovery{Code: code.RecoveryCode, FlowURL: code.RecoveryLink, ExpiresAt: code.GetExpiresAt()}, nil
}
