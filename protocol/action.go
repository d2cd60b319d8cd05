package protocol

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// An Action is something that an agent wants to do, as the verifier sees it.
type Action struct {
	Permission string
	Vertical   string // By default, the part of Permission before the colon.
	Amount     *decimal.Decimal
	Currency   string
	Country    string // An ISO 3166-1 alpha-2 code.
	Address    netip.Addr
}

// CheckPermission refuses an action whose permission the credential lacks.
func (c *Credential) CheckPermission(action Action) *Refusal {
	if c.Grant == nil || !slices.Contains(c.Grant.Permissions, action.Permission) {
		return refuse(ReasonPermissionDenied, "the credential does not grant this permission")
	}
	return nil
}

// CheckScope refuses an action outside the credential's verticals, amount or
// currency, or outside an envelope's countries, hours or networks. An action
// that leaves out what a limit needs is refused too.
//
// Rate limits need a record of earlier actions, and are left to the caller.
func (c *Credential) CheckScope(action Action, now time.Time) *Refusal {
	if c.Grant == nil {
		return refuse(ReasonPermissionDenied, "the credential grants no permissions")
	}
	refusal := cmp.Or(c.Grant.checkVertical(action), c.Grant.checkAmount(action.Amount), c.Grant.checkCurrency(action))
	if refusal != nil || c.Constraints == nil {
		return refusal
	}
	return cmp.Or(c.Constraints.checkCountry(action.Country), c.Constraints.checkHours(now), c.Constraints.checkAddress(action.Address))
}

func (g Grant) checkVertical(action Action) *Refusal {
	own := verticalOf(action.Permission)
	if !slices.Contains(g.Verticals, own) || !slices.Contains(g.Verticals, cmp.Or(action.Vertical, own)) {
		return refuse(ReasonVerticalDenied, "the credential covers only these verticals: %s", strings.Join(g.Verticals, ", "))
	}
	return nil
}

func (g Grant) checkAmount(amount *decimal.Decimal) *Refusal {
	switch {
	case amount != nil && (amount.IsNegative() || !tame(*amount)):
		return refuse(ReasonAmountInvalid, "the amount must be zero or more, with an exponent within ±400")
	case g.MaxValue == nil:
		return nil
	case amount == nil:
		return refuse(ReasonAmountMissing, "the credential limits the amount; give one, or 0 if nothing is paid")
	case amount.GreaterThan(*g.MaxValue):
		return refuse(ReasonAmountExceeded, "the amount is over the credential's limit")
	}
	return nil
}

func (g Grant) checkCurrency(action Action) *Refusal {
	switch {
	case g.Currency == "" || action.Currency == "" && action.Amount == nil:
		return nil
	case action.Currency == "":
		return refuse(ReasonCurrencyMissing, "the credential is limited to one currency; give the amount's")
	case !strings.EqualFold(action.Currency, g.Currency):
		return refuse(ReasonCurrencyMismatch, "the credential is limited to %s", g.Currency)
	}
	return nil
}

func (c Constraints) checkCountry(country string) *Refusal {
	switch {
	case len(c.Countries) == 0:
		return nil
	case country == "":
		return refuse(ReasonCountryMissing, "the envelope is limited to some countries; give the action's")
	case !slices.Contains(c.Countries, strings.ToUpper(country)):
		return refuse(ReasonCountryDenied, "the envelope does not cover this country")
	}
	return nil
}

func (c Constraints) checkHours(now time.Time) *Refusal {
	if w := c.Window; w != nil && !w.Contains(now) {
		return refuse(ReasonOutsideTimeWindow, "the envelope holds only from %s to %s in %s", w.Start, w.End, w.Zone)
	}
	return nil
}

func (c Constraints) checkAddress(address netip.Addr) *Refusal {
	// A dual-stack listener reports IPv4 peers in IPv6 form.
	address = address.Unmap().WithZone("")
	switch {
	case len(c.Networks) == 0:
		return nil
	case !address.IsValid():
		return refuse(ReasonAddressMissing, "the envelope is limited to some networks; give the agent's IP address")
	case !slices.ContainsFunc(c.Networks, func(network netip.Prefix) bool { return network.Contains(address) }):
		return refuse(ReasonAddressDenied, "the envelope does not cover this IP address")
	}
	return nil
}
