package auth

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/accesstoken"
	"github.com/exuvia-dev/exuvia/ent/challenge"
	"github.com/exuvia-dev/exuvia/ent/oauthclient"
	"github.com/exuvia-dev/exuvia/internal/agent/caller"
	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/secret"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
)

const (
	signInCodePrefix    = "exv_signin_"
	operatorTokenPrefix = "exv_operator_" //nolint:gosec // Prefixes are public.

	signInCodeLifetime = 5 * time.Minute
	sessionLifetime    = 8 * time.Hour

	// operatorHolder stands in a code where an agent's has its client id.
	operatorHolder = "operator"
)

// SignInCode carries a caller's identity to a browser, once.
//
// It reads <prefix><holder>.<scopes>.<random>. Only the hash of the whole is
// stored, so a code with another holder or other scopes is simply unknown. An
// agent's holder is its client id, which a rotation or a recovery replaces.
type SignInCode struct {
	Code      string
	ExpiresAt time.Time
}

// Session is a bearer token that the Authority issues even where Hydra runs.
type Session struct {
	Token     string
	Operator  bool
	ExpiresAt time.Time
}

// CreateSignInCode makes a code for the caller. The session that it buys can
// make no further credentials, so it can't outlast its eight hours.
func (a *Authority) CreateSignInCode(ctx context.Context) (*SignInCode, error) {
	return store.InTx(ctx, a.DB, func(ctx context.Context) (*SignInCode, error) {
		holder, err := a.holderOf(ctx, caller.From(ctx))
		if err != nil {
			return nil, err
		}
		scopes := slices.DeleteFunc(slices.Clone(caller.From(ctx).Scopes), func(scope string) bool { return scope == caller.AgentKeys })
		code := &SignInCode{
			Code:      secret.New(signInCodePrefix + holder + "." + strings.Join(scopes, "~") + "."),
			ExpiresAt: a.DB.Now().Add(signInCodeLifetime),
		}
		return code, a.remember(ctx, code.Code, code.ExpiresAt)
	})
}

func (a *Authority) holderOf(ctx context.Context, who caller.Caller) (string, error) {
	if who.Operator && who.ExpiresAt.IsZero() {
		return operatorHolder, nil
	}
	if !who.IsAgent() {
		return "", fault.Forbidden("a session can't start another; send the admin key itself")
	}
	if err := a.hold(ctx, who.AgentID); err != nil {
		return "", err
	}
	id, err := a.DB.Ent(ctx).OAuthClient.Query().Where(oauthclient.AgentID(who.AgentID)).OnlyID(ctx)
	return id.String(), err
}

// StartSession spends a sign-in code.
func (a *Authority) StartSession(ctx context.Context, code string) (*Session, error) {
	terms, ok := strings.CutPrefix(code, signInCodePrefix)
	if !ok {
		return nil, badSignInCode()
	}
	holder, terms, _ := strings.Cut(terms, ".")
	scopes, _, _ := strings.Cut(terms, ".")
	return store.InTx(ctx, a.DB, func(ctx context.Context) (*Session, error) {
		spent, err := a.DB.Ent(ctx).Challenge.Delete().
			Where(challenge.SecretHash(a.keyedHash(code)), challenge.ExpiresAtGT(a.DB.Now())).Exec(ctx)
		if err != nil {
			return nil, err
		}
		if spent == 0 {
			return nil, badSignInCode()
		}
		if holder != operatorHolder {
			return a.startAgentSession(ctx, holder, strings.Split(scopes, "~"))
		}
		session := &Session{Token: secret.New(operatorTokenPrefix), Operator: true, ExpiresAt: a.DB.Now().Add(sessionLifetime)}
		return session, a.remember(ctx, session.Token, session.ExpiresAt)
	})
}

func (a *Authority) startAgentSession(ctx context.Context, clientID string, scopes []string) (*Session, error) {
	client, err := a.client(ctx, clientID)
	if err != nil {
		return nil, err
	}
	if client == nil {
		return nil, badSignInCode()
	}
	session := &Session{Token: secret.New(tokenPrefix), ExpiresAt: a.DB.Now().Add(sessionLifetime)}
	err = a.DB.Ent(ctx).AccessToken.Create().
		SetClientID(client.ID).SetAgentID(client.AgentID).SetSecretHash(secret.Hash(session.Token)).
		SetScopes(scopes).SetExpiresAt(session.ExpiresAt).Exec(ctx)
	if ent.IsConstraintError(err) {
		return nil, badSignInCode() // The client was replaced a moment ago.
	}
	return session, err
}

// EndSession makes a session's token stop working, and reports whether there was one.
func (a *Authority) EndSession(ctx context.Context, token string) (bool, error) {
	if strings.HasPrefix(token, operatorTokenPrefix) {
		ended, err := a.DB.Ent(ctx).Challenge.Delete().Where(challenge.SecretHash(a.keyedHash(token))).Exec(ctx)
		return ended > 0, err
	}
	ended, err := a.DB.Ent(ctx).AccessToken.Delete().Where(accesstoken.SecretHash(secret.Hash(token))).Exec(ctx)
	return ended > 0, err
}

func (a *Authority) operatorSession(ctx context.Context, token string) (caller.Caller, error) {
	row, err := store.Optional(a.DB.Ent(ctx).Challenge.Query().
		Where(challenge.SecretHash(a.keyedHash(token)), challenge.ExpiresAtGT(a.DB.Now())).Only(ctx))
	if err != nil {
		return caller.Caller{}, err
	}
	if row == nil {
		return caller.Caller{}, fault.Unauthenticated("the operator's session has ended; start another with `exuvia dashboard --operator`")
	}
	return caller.Caller{Operator: true, ExpiresAt: row.ExpiresAt}, nil
}

func (a *Authority) remember(ctx context.Context, value string, until time.Time) error {
	return a.DB.Ent(ctx).Challenge.Create().SetSecretHash(a.keyedHash(value)).SetExpiresAt(until).Exec(ctx)
}

// keyedHash ties a value to the admin key, so that changing the key ends the
// operator's sessions and every unspent code.
func (a *Authority) keyedHash(value string) []byte {
	return secret.Hash("session:" + a.AdminKey + ":" + value)
}

func badSignInCode() error {
	return fault.Unauthenticated("this sign-in link is used, expired or wrong; get a new one with `exuvia dashboard`").
		At("code").Because("SIGN_IN_REFUSED")
}
