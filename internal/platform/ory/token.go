package ory

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// The refusals of [Hydra.Token]. Asking again will not change them.
var (
	// ErrInvalidClient means that Hydra does not know the client or its secret.
	ErrInvalidClient = errors.New("unknown client or wrong secret")
	// ErrInvalidScope means that the client asked for a scope it does not have.
	ErrInvalidScope = errors.New("the client may not ask for that scope")
	// ErrDenied means that the token hook answered 403.
	ErrDenied = errors.New("the token hook refused the client")
)

// parallelTokenRequests must stay below max_conns in Hydra's DSN, summed over
// replicas. Hydra takes its key lock both with and without a database connection
// in hand, and deadlocks when token requests hold all of its connections.
const parallelTokenRequests = 3

// A Token is an access token that Hydra issued.
type Token struct {
	AccessToken string
	ExpiresIn   time.Duration
	Scopes      []string
}

// Token trades client credentials for an access token. Under Exuvia's Hydra
// configuration, asking for no scopes grants all of the client's.
//
// Hydra calls the token hook meanwhile, so hold nothing that the hook needs.
func (h *Hydra) Token(ctx context.Context, clientID, secret string, scopes []string) (Token, error) {
	if clientID == "" || secret == "" {
		return Token{}, ErrInvalidClient
	}
	// The time spent waiting for a slot counts against the timeout too.
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	token, err := h.exchange(ctx, clientID, secret, scopes)
	if err != nil {
		return Token{}, h.tokenError(ctx, err)
	}
	seconds, _ := token.Extra("expires_in").(float64)
	granted, _ := token.Extra("scope").(string)
	return Token{
		AccessToken: token.AccessToken,
		ExpiresIn:   time.Duration(seconds) * time.Second,
		Scopes:      strings.Fields(granted),
	}, nil
}

// exchange uses x/oauth2 because the token call of Ory's SDK cannot send scopes.
func (h *Hydra) exchange(ctx context.Context, clientID, secret string, scopes []string) (*oauth2.Token, error) {
	if err := h.tokenSlots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer h.tokenSlots.Release(1)
	grant := clientcredentials.Config{
		ClientID:     clientID,
		ClientSecret: secret,
		Scopes:       scopes,
		TokenURL:     h.publicURL + "/oauth2/token",
		AuthStyle:    oauth2.AuthStyleInHeader,
	}
	return grant.Token(context.WithValue(ctx, oauth2.HTTPClient, h.web))
}

func (h *Hydra) tokenError(ctx context.Context, err error) error {
	if answer, ok := errors.AsType[*oauth2.RetrieveError](err); ok {
		switch answer.ErrorCode {
		case "invalid_client":
			return h.unlessDown(ctx, ErrInvalidClient)
		case "invalid_scope":
			return ErrInvalidScope
		case "access_denied":
			return ErrDenied
		}
		err = rest.NewStatusError(answer.Response.StatusCode, answer.Body)
	}
	return fmt.Errorf("get a token from Hydra: %w", err)
}
