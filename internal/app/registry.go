package app

import (
	"net/http"

	"github.com/exuvia-dev/exuvia/internal/server/door"
	"github.com/exuvia-dev/exuvia/resolvers"
)

// PaymentConfig says how the registry's paid routes are paid for.
type PaymentConfig struct{}

func (PaymentConfig) validate() error { return nil }

func registryRoutes(Config, *platform, *resolvers.Domain, *door.Door) func(*http.ServeMux) {
	return func(*http.ServeMux) {}
}
