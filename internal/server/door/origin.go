package door

import (
	"context"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// AllowsOrigin reports whether a request comes from no browser, from this
// server's own pages, or from an origin that the operator named.
func (d *Door) AllowsOrigin(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	if parsed, err := url.Parse(origin); origin == "" || err == nil && strings.EqualFold(parsed.Host, r.Host) {
		return true
	}
	return slices.ContainsFunc(d.Origins, func(allowed string) bool {
		return allowed == "*" || strings.EqualFold(strings.TrimSuffix(allowed, "/"), origin)
	})
}

type addressKey struct{}

// Locate returns the request's context with the sender's address in it.
func (d *Door) Locate(r *http.Request) context.Context {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	address := peer.Addr().Unmap()
	// Each proxy appends its peer, so only the end of the list can be believed.
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		forwarded, err := parseHop(strings.TrimSpace(hop))
		if err != nil || !slices.ContainsFunc(d.Proxies, func(p netip.Prefix) bool { return p.Contains(address) }) {
			break
		}
		address = forwarded.Unmap()
	}
	// One IPv6 subscriber has a whole /64.
	if network, err := address.Prefix(64); err == nil {
		address = network.Addr()
	}
	return context.WithValue(r.Context(), addressKey{}, address)
}

// parseHop allows for the proxies that write their peer's port too.
func parseHop(hop string) (netip.Addr, error) {
	if peer, err := netip.ParseAddrPort(hop); err == nil {
		return peer.Addr(), nil
	}
	return netip.ParseAddr(hop)
}

func addressOf(ctx context.Context) netip.Addr {
	address, _ := ctx.Value(addressKey{}).(netip.Addr)
	return address
}
