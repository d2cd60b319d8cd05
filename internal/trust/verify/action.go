package verify

import (
	"cmp"
	"net/netip"
	"regexp"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
	"github.com/exuvia-dev/exuvia/internal/platform/limit"
	"github.com/exuvia-dev/exuvia/protocol"
)

// Action is what an agent means to do, as a verifier wrote it.
type Action struct {
	Permission, Vertical string
	Amount               *string
	Currency, Country    string
	Address              *string
}

// plainDecimal has no sign and no exponent, which could stand for a huge number.
var plainDecimal = regexp.MustCompile(`^\d{1,30}(\.\d{1,30})?$`)

func (a Action) parse() (protocol.Action, error) {
	action := protocol.Action{Permission: a.Permission, Vertical: a.Vertical, Currency: a.Currency, Country: a.Country}
	err := cmp.Or(
		limit.Required("action.permission", a.Permission, limit.NameLength), limit.Text("action.vertical", a.Vertical, limit.NameLength),
		limit.Text("action.currency", a.Currency, limit.NameLength), limit.Text("action.country", a.Country, limit.NameLength))
	if err != nil {
		return action, err
	}
	if a.Amount != nil {
		if !plainDecimal.MatchString(*a.Amount) {
			return action, fault.Invalid("action.amount", "action.amount must be a decimal number, such as 19.99")
		}
		action.Amount = new(decimal.RequireFromString(*a.Amount))
	}
	if a.Address != nil {
		if action.Address, err = netip.ParseAddr(*a.Address); err != nil {
			return action, fault.Invalid("action.address", "action.address must be an IPv4 or IPv6 address")
		}
	}
	return action, nil
}
