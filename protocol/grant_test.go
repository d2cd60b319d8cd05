package protocol_test

import (
	"cmp"
	"net/netip"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/exuvia-dev/exuvia/protocol"
)

func TestActionsMustFitTheEnvelope(t *testing.T) {
	type action = protocol.Action
	envelope := must(alice.Authorize(sampleEnvelope()))
	allowed := action{
		Permission: "shopping:purchase", Amount: new(dec("500.10")), Currency: "USDC",
		Country: "ch", Address: netip.MustParseAddr("::ffff:203.0.113.9"),
	}
	for _, test := range []struct {
		change func(*action)
		want   string
	}{
		{func(*action) {}, ""},
		{func(a *action) { a.Permission = "shopping:refund" }, protocol.ReasonPermissionDenied},
		{func(a *action) { a.Vertical = "fantasy" }, protocol.ReasonVerticalDenied},
		{func(a *action) { a.Amount = new(dec("500.1000000000000000001")) }, protocol.ReasonAmountExceeded},
		{func(a *action) { a.Amount = nil }, protocol.ReasonAmountMissing},
		{func(a *action) { a.Amount = new(dec("-1")) }, protocol.ReasonAmountInvalid},
		{func(a *action) { a.Amount = new(decimal.New(1, -2_000_000_000)) }, protocol.ReasonAmountInvalid},
		{func(a *action) { a.Currency = "" }, protocol.ReasonCurrencyMissing},
		{func(a *action) { a.Currency = "ETH" }, protocol.ReasonCurrencyMismatch},
		{func(a *action) { a.Country = "" }, protocol.ReasonCountryMissing},
		{func(a *action) { a.Country = "FR" }, protocol.ReasonCountryDenied},
		{func(a *action) { a.Address = netip.Addr{} }, protocol.ReasonAddressMissing},
		{func(a *action) { a.Address = netip.MustParseAddr("203.0.114.9") }, protocol.ReasonAddressDenied},
	} {
		a := allowed
		test.change(&a)
		wantReason(t, "action", cmp.Or(envelope.CheckPermission(a), envelope.CheckScope(a, start)), test.want)
	}
	wantReason(t, "at night", envelope.CheckScope(allowed, start.Add(12*time.Hour)), protocol.ReasonOutsideTimeWindow)

	tier := issue(protocol.TypeTier0, nil)
	wantReason(t, "no grant", tier.CheckPermission(allowed), protocol.ReasonPermissionDenied)
	wantReason(t, "no scope", tier.CheckScope(allowed, start), protocol.ReasonPermissionDenied)
	open := must(alice.Authorize(protocol.EnvelopeDraft{Subject: bob.DID, Grant: protocol.Grant{Permissions: []string{"travel:book"}}}))
	wantReason(t, "no limits", open.CheckScope(action{Permission: "travel:book"}, start), "")
}

func TestTimeWindowsFollowTheWallClock(t *testing.T) {
	// Zurich moves from UTC+1 to UTC+2 during this night.
	night := protocol.TimeWindow{Start: "22:00", End: "06:00", Zone: must(time.LoadLocation("Europe/Zurich"))}
	for at, want := range map[string]bool{
		"2026-03-28T20:59:59Z": false, "2026-03-28T21:00:00Z": true, "2026-03-28T23:00:00Z": true,
		"2026-03-29T03:59:59Z": true, "2026-03-29T04:00:00Z": false,
	} {
		if night.Contains(must(time.Parse(time.RFC3339, at))) != want {
			t.Errorf("%s: want %t", at, want)
		}
	}
}

func TestDelegationOnlyNarrows(t *testing.T) {
	type link struct {
		protocol.Grant
		issuer  protocol.Signer
		expires time.Time
	}
	delegate := func(parent *protocol.Credential, change func(*link)) *protocol.Refusal {
		l := link{sampleGrant(), bob, parent.ExpiresAt}
		l.DelegationDepth, l.Parent = 0, new(parent.Hash())
		change(&l)
		return must(l.issuer.Issue(protocol.CredentialDraft{
			Type: protocol.TypeAuthorization, Subject: carol.DID, IssuedAt: start, ExpiresAt: l.expires, Claims: l.Claims(),
		})).CheckDelegation(parent)
	}
	for _, parent := range []*protocol.Credential{issue(protocol.TypeAuthorization, sampleGrant().Claims()), must(alice.Authorize(sampleEnvelope()))} {
		wantReason(t, "as wide", delegate(parent, func(*link) {}), "")
		wantReason(t, "narrower", delegate(parent, func(l *link) { l.Permissions, l.MaxValue = l.Permissions[:1], new(dec("1")) }), "")
		for name, change := range map[string]func(*link){
			"no parent":      func(l *link) { l.Parent = nil },
			"another parent": func(l *link) { l.Parent = &receipt },
			"another issuer": func(l *link) { l.issuer = alice },
			"as deep":        func(l *link) { l.DelegationDepth = 1 },
			"longer":         func(l *link) { l.expires = l.expires.Add(time.Second) },
			"permission":     func(l *link) { l.Permissions[0] = "shopping:refund" },
			"vertical":       func(l *link) { l.Verticals[0] = "skill" },
			"more":           func(l *link) { l.MaxValue = new(dec("500.11")) },
			"unlimited":      func(l *link) { l.MaxValue = nil },
			"any currency":   func(l *link) { l.Currency = "" },
		} {
			wantReason(t, name, delegate(parent, change), protocol.ReasonDelegationInvalid)
		}
	}
	final := sampleGrant()
	final.DelegationDepth = 0
	for _, parent := range []*protocol.Credential{issue(protocol.TypeAuthorization, final.Claims()), issue(protocol.TypeTier0, nil)} {
		wantReason(t, parent.Type, delegate(parent, func(*link) {}), protocol.ReasonDelegationInvalid)
	}
}
