package protocol

import (
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
)

const maxDelegationDepth = 8

var currencyPattern = regexp.MustCompile(`^[A-Za-z0-9._-]{1,16}$`)

// A Grant is what a credential allows its subject to do.
type Grant struct {
	Permissions []string // Each is "vertical:action", and is matched exactly.
	Verticals   []string
	MaxValue    *decimal.Decimal // The most for one transaction, or nil for no limit.
	Currency    string

	// DelegationDepth is how many times the grant can be handed on, at most 8.
	// An envelope's is 1 if it allows delegation.
	DelegationDepth int

	// Parent is the hash of the credential that this one was delegated from.
	Parent *Hash
}

func readGrant(subject field, credentialType string) *Grant {
	g := &Grant{
		Permissions: listOf(subject.get("permissions"), 1, maxItems, field.permission),
		MaxValue:    optional(subject.get("maxTransactionValue"), field.amount),
		Currency:    subject.get("currency").currency(),
		Parent:      optional(subject.get("parent_hash"), field.hash),
	}
	required := credentialType == TypeAuthorization
	if verticals := subject.get("verticals"); required || verticals.present() {
		g.Verticals = listOf(verticals, 1, maxItems, field.vertical)
	} else {
		g.Verticals = verticalsOf(g.Permissions)
	}
	if depth := subject.get("delegationDepth"); required || depth.present() {
		g.DelegationDepth = depth.count(maxDelegationDepth)
	}
	return g
}

func (f field) permission() string {
	permission := f.text(maxName)
	vertical, action, _ := strings.Cut(permission, ":")
	f.check(action != "" && slices.Contains(Verticals(), vertical),
		`must be "vertical:action", where the vertical is one of: %s`, strings.Join(Verticals(), ", "))
	return permission
}

func (f field) currency() string {
	if !f.present() {
		return ""
	}
	return f.matching(currencyPattern, "a currency code such as USDC")
}

func verticalOf(permission string) string {
	vertical, _, _ := strings.Cut(permission, ":")
	return vertical
}

func verticalsOf(permissions []string) []string {
	var verticals []string
	for _, permission := range permissions {
		if vertical := verticalOf(permission); !slices.Contains(verticals, vertical) {
			verticals = append(verticals, vertical)
		}
	}
	return verticals
}

// verticals returns those that a document states for the grant.
func (g Grant) verticals() []string {
	if len(g.Verticals) == 0 {
		return verticalsOf(g.Permissions)
	}
	return g.Verticals
}

// Claims returns the grant for a [CredentialDraft]. Without Verticals, it covers
// those of its permissions.
func (g Grant) Claims() map[string]any {
	claims := map[string]any{
		"permissions":     g.Permissions,
		"verticals":       g.verticals(),
		"delegationDepth": g.DelegationDepth,
	}
	putText(claims, "currency", g.Currency)
	if g.MaxValue != nil {
		claims["maxTransactionValue"] = jsonNumber(*g.MaxValue)
	}
	if g.Parent != nil {
		claims["parent_hash"] = g.Parent.String()
	}
	return claims
}

// CheckDelegation checks one link of a chain: that the credential names parent
// by hash, is issued by parent's subject and allows no more than parent does.
//
// It checks no signature. An envelope's constraints are not copied into what is
// delegated from it, so check an action's scope against every link.
func (c *Credential) CheckDelegation(parent *Credential) *Refusal {
	var problem string
	switch {
	case c.Grant == nil || c.Grant.Parent == nil:
		problem = "it names no parent_hash"
	case parent == nil || *c.Grant.Parent != parent.Hash():
		problem = "its parent_hash names another credential"
	case c.Issuer != parent.Subject:
		problem = "its issuer is not the parent's subject"
	case parent.Grant == nil || parent.Grant.DelegationDepth == 0:
		problem = "the parent allows no delegation"
	case c.ExpiresAt.After(parent.ExpiresAt):
		problem = "it expires after the parent"
	default:
		problem = c.Grant.widens(parent.Grant)
	}
	if problem == "" {
		return nil
	}
	return refuse(ReasonDelegationInvalid, "the delegation is invalid: %s", problem)
}

// widens says how g allows more than its parent, or returns "".
func (g Grant) widens(parent *Grant) string {
	switch {
	case g.DelegationDepth >= parent.DelegationDepth:
		return "its delegationDepth must be less than the parent's"
	case !subset(g.Permissions, parent.Permissions):
		return "it has a permission that the parent lacks"
	case !subset(g.Verticals, parent.Verticals):
		return "it has a vertical that the parent lacks"
	case parent.MaxValue != nil && (g.MaxValue == nil || g.MaxValue.GreaterThan(*parent.MaxValue)):
		return "it needs a maxTransactionValue of at most the parent's"
	case parent.Currency != "" && !strings.EqualFold(g.Currency, parent.Currency):
		return "it must name the parent's currency"
	}
	return ""
}

func subset(part, whole []string) bool {
	return !slices.ContainsFunc(part, func(item string) bool { return !slices.Contains(whole, item) })
}
