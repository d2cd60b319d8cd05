package x402

import (
	"strings"
	"testing"
)

func TestTermsAreExactOrNameTheWrongFlag(t *testing.T) {
	const payee = "0x00000000000000000000000000000000000000aa"
	for _, c := range []struct{ network, payTo, price, want string }{
		{Base, payee, "0.000001", "1"},
		{BaseSepolia, payee, "12.50", "12500000"},
		{"base", payee, "1", "--x402-network"},
		{Base, "", "1", "--x402-pay-to"},
		{Base, "0x" + strings.Repeat("0", 40), "1", "--x402-pay-to"},
		{Base, payee, "0.00", "--x402-price"},
		{Base, payee, "0.0000001", "--x402-price"},
		{Base, payee, "-1", "--x402-price"},
	} {
		terms, err := NewTerms(c.network, c.payTo, c.price)
		if err == nil && terms.Amount != c.want || err != nil && (c.want[0] != '-' || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%v: the amount is %q and the error %v", c, terms.Amount, err)
		}
	}
}
