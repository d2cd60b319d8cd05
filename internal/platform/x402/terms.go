package x402

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/shopspring/decimal"
)

// The networks that can be paid on, by their CAIP-2 names.
const (
	Base        = "eip155:8453"
	BaseSepolia = "eip155:84532"
)

const (
	usdcDecimals = 6
	// paymentSeconds is how long a payer is asked to keep its authorization valid.
	paymentSeconds = 300
)

var (
	usdc = map[string]struct{ contract, name string }{
		Base:        {"0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913", "USD Coin"},
		BaseSepolia: {"0x036CbD53842c5426634e7929541eC2318f3dCF7e", "USDC"},
	}
	pricePattern = regexp.MustCompile(`^\d{1,9}(\.\d{1,6})?$`)
)

// Terms are what a request costs and who gets it: x402's payment requirements.
type Terms struct {
	Scheme  string `json:"scheme"`
	Network string `json:"network"`
	// Amount is in the asset's smallest unit.
	Amount            string `json:"amount"`
	Asset             string `json:"asset"`
	PayTo             string `json:"payTo"`
	MaxTimeoutSeconds int    `json:"maxTimeoutSeconds"`
	// Extra names the asset's EIP-712 domain.
	Extra map[string]any `json:"extra"`
}

// NewTerms asks for a price in USDC, such as 0.01. Its errors name the flags.
func NewTerms(network, payTo, price string) (Terms, error) {
	token, known := usdc[network]
	switch {
	case !known:
		return Terms{}, fmt.Errorf("--x402-network is %q; choose %s for Base or %s for Base Sepolia", network, Base, BaseSepolia)
	case !addressPattern.MatchString(payTo) || strings.Trim(payTo[2:], "0") == "":
		return Terms{}, errors.New("give --x402-pay-to, the address that payments go to, as 0x and 40 hex digits")
	case !pricePattern.MatchString(price) || decimal.RequireFromString(price).IsZero():
		return Terms{}, fmt.Errorf("--x402-price is %q; give an amount of USDC above 0 with six decimals at most, such as 0.01", price)
	}
	return Terms{
		Scheme: "exact", Network: network, Amount: decimal.RequireFromString(price).Shift(usdcDecimals).String(),
		Asset: token.contract, PayTo: payTo, MaxTimeoutSeconds: paymentSeconds,
		Extra: map[string]any{"name": token.name, "version": "2"},
	}, nil
}
