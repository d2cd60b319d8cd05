package stack

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"

	oryapi "github.com/ory/client-go"

	"github.com/exuvia-dev/exuvia/internal/platform/ory/rest"
)

// ensureSigningKeys gives a new Hydra P-256 keys. Left alone, it would spend
// seconds of its first request on two 4096-bit RSA keys, and sign slowly after.
func ensureSigningKeys(ctx context.Context, hydraAdminURL string) error {
	web := rest.NewClient(startTimeout)
	defer web.CloseIdleConnections()
	keys := rest.SDK(hydraAdminURL, web).JwkAPI
	for _, set := range []string{"hydra.jwt.access-token", "hydra.openid.id-token"} {
		_, err := rest.Result(keys.GetJsonWebKeySet(ctx, set))
		if rest.HasStatus(err, http.StatusNotFound) {
			key := oryapi.CreateJsonWebKeySet{Alg: "ES256", Kid: rand.Text(), Use: "sig"}
			_, err = rest.Result(keys.CreateJsonWebKeySet(ctx, set).CreateJsonWebKeySet(key))
		}
		if err != nil {
			return fmt.Errorf("load Hydra's signing keys, which only the secret of its first start can decrypt: %w", err)
		}
	}
	return nil
}
