package protocol

import (
	"math"
	"net/netip"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // Time windows must work on a host without a zone database.
)

var (
	countryPattern = regexp.MustCompile(`^[A-Za-z]{2}$`)
	clockPattern   = regexp.MustCompile(`^(([01][0-9]|2[0-3]):[0-5][0-9]|24:00)$`)

	// The capital keeps out a host's own files, such as "localtime".
	zonePattern = regexp.MustCompile(`^[A-Z][\w+/-]{1,63}$`)
)

// Constraints limit where, when and how often an envelope's grant can be used.
// A field that is nil sets no limit.
type Constraints struct {
	Countries []string // ISO 3166-1 alpha-2 codes, in upper case.
	Window    *TimeWindow
	Networks  []netip.Prefix

	RequestsPerHour, TransactionsPerDay *int
}

// A TimeWindow is a part of each day, by the wall clock of a zone. It crosses
// midnight when End is earlier than Start.
type TimeWindow struct {
	Start, End string         // As "08:00". Start is inside the window and End is not.
	Zone       *time.Location // An IANA zone. Nil is UTC.
}

// Contains reports whether t lies in the window.
func (w TimeWindow) Contains(t time.Time) bool {
	if t = t.UTC(); w.Zone != nil {
		t = t.In(w.Zone)
	}
	clock := t.Format("15:04")
	if w.Start < w.End {
		return w.Start <= clock && clock < w.End
	}
	return w.Start <= clock || clock < w.End
}

// readConstraints refuses an empty list, which one verifier would take to allow
// everything and another to allow nothing.
func readConstraints(constraints, rates field) *Constraints {
	c := &Constraints{}
	if constraints.present() {
		constraints.only("geo_restrictions", "time_window", "ip_allowlist")
		if countries := constraints.get("geo_restrictions"); countries.present() {
			c.Countries = listOf(countries, 1, maxItems, field.country)
		}
		c.Window = optional(constraints.get("time_window"), field.window)
		if networks := constraints.get("ip_allowlist"); networks.present() {
			c.Networks = listOf(networks, 1, maxItems, field.network)
		}
	}
	if rates.present() {
		rates.only("max_requests_per_hour", "max_transactions_per_day")
		rate := func(f field) int { return f.count(math.MaxInt32) }
		c.RequestsPerHour = optional(rates.get("max_requests_per_hour"), rate)
		c.TransactionsPerDay = optional(rates.get("max_transactions_per_day"), rate)
	}
	return c
}

func (f field) country() string {
	return strings.ToUpper(f.matching(countryPattern, "a two-letter country code such as CH"))
}

func (f field) window() TimeWindow {
	f.only("start", "end", "timezone")
	start, end := f.get("start"), f.get("end")
	w := TimeWindow{
		Start: start.matching(clockPattern, "a time of day such as 08:00"),
		End:   end.matching(clockPattern, "a time of day such as 22:00"),
		Zone:  f.get("timezone").zone(),
	}
	start.check(w.Start != "24:00", "must be before 24:00; write midnight as 00:00")
	end.check(w.End != w.Start, "must differ from start; leave the window out to allow all hours")
	return w
}

func (f field) zone() *time.Location {
	const what = "an IANA time zone such as Europe/Zurich"
	name := f.matching(zonePattern, what)
	if f.err() != nil {
		return nil
	}
	zone, err := time.LoadLocation(name)
	f.expect(err == nil && name != "Local", what)
	return zone
}

func (f field) network() netip.Prefix {
	text, _ := f.value.(string)
	network, err := netip.ParsePrefix(text)
	if err != nil {
		address, _ := netip.ParseAddr(text)
		network = netip.PrefixFrom(address, address.BitLen())
	}
	f.expect(network.IsValid(), "an IP address, or a network such as 203.0.113.0/24")
	f.check(!network.Addr().Is4In6(), "must give an IPv4 address in IPv4 form")
	return network.Masked()
}

// members returns the envelope's "constraints" and its "rate_limits".
func (c Constraints) members() (constraints, rates map[string]any) {
	constraints, rates = map[string]any{}, map[string]any{}
	if len(c.Countries) > 0 {
		constraints["geo_restrictions"] = c.Countries
	}
	if w := c.Window; w != nil {
		constraints["time_window"] = map[string]any{"start": w.Start, "end": w.End, "timezone": w.Zone.String()}
	}
	if len(c.Networks) > 0 {
		constraints["ip_allowlist"] = c.Networks
	}
	if c.RequestsPerHour != nil {
		rates["max_requests_per_hour"] = *c.RequestsPerHour
	}
	if c.TransactionsPerDay != nil {
		rates["max_transactions_per_day"] = *c.TransactionsPerDay
	}
	return constraints, rates
}
