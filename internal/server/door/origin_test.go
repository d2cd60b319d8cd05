package door

import (
	"net/http"
	"net/netip"
	"testing"
)

// Nothing that a caller writes in X-Forwarded-For changes whose budget it spends.
func FuzzLocate(f *testing.F) {
	f.Add("192.0.2.9")
	f.Add("10.0.0.2, [::ffff:10.0.0.3]:80,")
	d := &Door{Proxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8")}}
	f.Fuzz(func(t *testing.T, claimed string) {
		for peer, header := range map[string]string{"192.0.2.1:4711": claimed, "10.0.0.1:4711": claimed + ", 192.0.2.1"} {
			request := &http.Request{RemoteAddr: peer, Header: http.Header{"X-Forwarded-For": {header}}}
			if got := holderOf(d.Locate(request)); got != "address:192.0.2.1" {
				t.Errorf("from %s, %q is %s", peer, header, got)
			}
		}
	})
}
