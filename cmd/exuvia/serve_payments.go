package main

import (
	"github.com/spf13/pflag"

	"github.com/exuvia-dev/exuvia/internal/app"
)

func bindPayments(f *pflag.FlagSet, p *app.PaymentConfig) {
	text := func(into *string, name, usage string) { f.StringVar(into, name, *into, usage) }
	text(&p.Facilitator.URL, "x402-facilitator-url", "the `URL` of an x402 facilitator; without one the registry's paid routes are free")
	text(&p.Facilitator.Key, "x402-facilitator-key", "a bearer `token` for the facilitator")
	text(&p.PayTo, "x402-pay-to", "the `address` that payments go to")
	text(&p.Network, "x402-network", "the `network` that payments are made on: eip155:8453 for Base, or eip155:84532 for Base Sepolia")
	text(&p.Price, "x402-price", "the `amount` of USDC that a paid request costs")
	f.Var(atLeast{&p.FreeScores, 0}, "x402-free-scores", "unpaid reads of /agent/score that one agent or address gets in an hour")
}
