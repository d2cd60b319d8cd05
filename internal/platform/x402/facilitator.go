package x402

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

const (
	facilitatorTimeout = 25 * time.Second
	longestAnswer      = 64 << 10
	// settlementPending is a facilitator's word for a transfer that it has sent
	// and not yet seen in a block.
	settlementPending = "settlement_pending"
)

// Facilitator is the service that checks payments and puts them on chain.
type Facilitator struct {
	URL string
	// Key, if there is one, is sent as a bearer token.
	Key string
}

// receipt is the outcome of a settlement, as the payer gets it too.
type receipt struct {
	Success     bool   `json:"success"`
	ErrorReason string `json:"errorReason,omitempty"`
	Payer       string `json:"payer,omitempty"`
	Transaction string `json:"transaction"`
	Network     string `json:"network"`
}

// verify returns nil if the payment would settle now.
func (f Facilitator) verify(ctx context.Context, p *payment, terms Terms) error {
	var verdict struct {
		IsValid       *bool
		InvalidReason string
	}
	status, err := f.ask(ctx, "/verify", p, terms, &verdict)
	switch {
	case err != nil:
		return unavailable(err)
	case verdict.IsValid == nil || status >= http.StatusInternalServerError:
		return unavailable(fmt.Errorf("/verify answered %d without a verdict", status))
	case !*verdict.IsValid:
		return declined("PAYMENT_INVALID", "the facilitator refused the payment: %.200s", verdict.InvalidReason)
	}
	return nil
}

// settle moves the money. After an error, nobody here knows whether it has moved.
func (f Facilitator) settle(ctx context.Context, p *payment, terms Terms) (r receipt, err error) {
	status, err := f.ask(ctx, "/settle", p, terms, &r)
	switch {
	case err != nil || r.Success:
		return r, err
	case r.ErrorReason == settlementPending:
		return r, errors.New("the transfer is not in a block yet")
	case r.ErrorReason == "" || status >= http.StatusInternalServerError:
		return r, fmt.Errorf("/settle answered %d without an outcome", status)
	}
	return r, nil
}

// ask reads the answer whatever its status, since refusals come as 200 and as 400.
func (f Facilitator) ask(ctx context.Context, path string, p *payment, terms Terms, answer any) (status int, err error) {
	body, err := json.Marshal(map[string]any{"x402Version": version, "paymentPayload": p, "paymentRequirements": terms})
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, facilitatorTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, strings.TrimSuffix(f.URL, "/")+path, bytes.NewReader(body))
	if err != nil {
		return 0, err
	}
	request.Header.Set("Content-Type", "application/json")
	if f.Key != "" {
		request.Header.Set("Authorization", "Bearer "+f.Key)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	if err := json.NewDecoder(io.LimitReader(response.Body, longestAnswer)).Decode(answer); err != nil {
		return 0, fmt.Errorf("%s answered %d: %w", path, response.StatusCode, err)
	}
	return response.StatusCode, nil
}

func unavailable(cause error) *fault.Error {
	return fault.Unavailable("the payment facilitator", cause)
}
