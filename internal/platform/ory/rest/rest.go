// Package rest is what the clients of Keto, Hydra and Kratos share: an HTTP
// client, and errors that say more than those of Ory's generated SDKs.
package rest

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// maxDocument bounds what Get reads.
const maxDocument = 1 << 20

// BaseURL checks the address of an Ory API and drops its trailing slash. The
// error calls it by name and does not repeat it, as it may hold a password.
func BaseURL(name, address string) (string, error) {
	u, err := url.Parse(address)
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Hostname() == "" || strings.ContainsAny(address, "?#") {
		return "", fmt.Errorf("the %s must have the form http://host:port or https://host/path", name)
	}
	return strings.TrimRight(address, "/"), nil
}

// NewClient returns an HTTP client that keeps enough idle connections for a busy
// server. It follows no redirects, which could carry a secret elsewhere.
func NewClient(timeout time.Duration) *http.Client {
	return &http.Client{
		Timeout:       timeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &breaker{timeout: timeout, next: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			DialContext:         (&net.Dialer{Timeout: timeout}).DialContext,
			TLSHandshakeTimeout: timeout,
			ForceAttemptHTTP2:   true,
			MaxIdleConnsPerHost: 64,
			IdleConnTimeout:     time.Minute,
		}},
	}
}

// Get fetches a small document that the SDKs cannot. Any status but 200 is a
// [*StatusError].
func Get(ctx context.Context, web *http.Client, address string) ([]byte, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	resp, err := web.Do(req)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxDocument))
	if err != nil {
		return nil, err
	}
	if resp.StatusCode != http.StatusOK {
		return nil, NewStatusError(resp.StatusCode, body)
	}
	return body, nil
}
