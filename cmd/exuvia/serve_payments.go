package main

import (
	"github.com/spf13/pflag"

	"github.com/exuvia-dev/exuvia/internal/app"
)

func bindPayments(*pflag.FlagSet, *app.PaymentConfig) {}
