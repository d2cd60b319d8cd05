package app

import (
	"errors"
	"net/http"

	"github.com/exuvia-dev/exuvia/internal/platform/x402"
	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/internal/server/rest"
	"github.com/exuvia-dev/exuvia/resolvers"
)

// PaymentConfig says how the registry's paid routes are paid for. Without a
// facilitator's URL they are free.
type PaymentConfig struct {
	Facilitator x402.Facilitator
	Network     string
	PayTo       string
	// Price is an amount of USDC, such as 0.01.
	Price      string
	FreeScores int
}

func defaultPayments() PaymentConfig {
	return PaymentConfig{Network: x402.Base, Price: "0.01", FreeScores: 60}
}

func (c PaymentConfig) validate() error {
	switch url := c.Facilitator.URL; {
	case url == "" && c.PayTo+c.Facilitator.Key != "":
		return errors.New("nothing is charged without --x402-facilitator-url; give it, or leave out the other --x402 flags")
	case url == "":
		return nil
	case !isWebURL(url):
		return errors.New("--x402-facilitator-url should read like https://facilitator.example")
	}
	_, err := x402.NewTerms(c.Network, c.PayTo, c.Price)
	return err
}

func registryRoutes(c Config, p *platform, d *resolvers.Domain, entrance *door.Door) func(*http.ServeMux) {
	server := &rest.Server{Domain: d, Door: entrance, AnchorInterval: c.Anchors.Interval, FreeScores: c.Payments.FreeScores}
	if pay := c.Payments; pay.Facilitator.URL != "" {
		terms, _ := x402.NewTerms(pay.Network, pay.PayTo, pay.Price) // The settings have been validated.
		server.Till = &x402.Till{DB: p.db, Facilitator: pay.Facilitator, Terms: terms}
	}
	return server.Mount
}
