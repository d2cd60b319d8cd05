package e2e

import (
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/crypto"

	"github.com/exuvia-dev/exuvia/internal/app"
	"github.com/exuvia-dev/exuvia/internal/platform/x402"
	"github.com/exuvia-dev/exuvia/protocol"
)

func TestPaidRoutesChargeOnce(t *testing.T) {
	t.Parallel()
	f := startFacilitator(t)
	r := newWorld(t, quietLog, sweepOften, func(c *app.Config) {
		c.Payments.Facilitator = x402.Facilitator{URL: f.URL, Key: facilitatorKey}
		c.Payments.PayTo, c.Payments.Price, c.Payments.FreeScores = "0x00000000000000000000000000000000000000aa", "0.025", 2
	}).registry(t)
	issuer, holder := r.enrol(t), r.enrol(t)
	score := "/guard/score/" + holder.did

	var offer struct{ Accepts []x402.Terms }
	unpaid := r.get(t, score).expect(t, 402, vars{"code": "PAYMENT_REQUIRED"})
	check(t, json.Unmarshal(must(base64.StdEncoding.DecodeString(unpaid.header.Get(x402.HeaderRequired)))(t), &offer))
	terms, wallet := offer.Accepts[0], must(crypto.GenerateKey())(t)
	equal(t, "the price", terms.Amount, "25000")
	pay := func(changes ...func(vars)) http.Header { return signPayment(t, wallet, terms, changes...) }
	read := func(path string, header http.Header) string { return r.call(t, http.MethodGet, path, header, "").is() }

	// Nothing here is charged.
	cheaper, payment := terms, pay()
	cheaper.Amount = "1"
	for _, c := range [][2]string{
		{read("/skill/trust-score/"+holder.did, nil) + read("/guard/score-free/"+holder.did, nil) + read(score, r.adminHeader()), "200200200"},
		{read("/agent/score/"+holder.did, nil) + read("/agent/score/"+issuer.did, nil), "200200"},
		{read("/agent/score/"+holder.did, nil), "402 PAYMENT_REQUIRED"},
		{read("/agent/score/"+holder.did, holder.auth), "200"},
		{read(score, http.Header{x402.HeaderSignature: {"???"}}), "402 PAYMENT_REQUIRED PAYMENT_MALFORMED"},
		{read(score, signPayment(t, wallet, cheaper)), "402 PAYMENT_REQUIRED PAYMENT_TERMS"},
		{read(score, pay(func(a vars) { a["from"] = terms.PayTo })), "402 PAYMENT_REQUIRED PAYMENT_INVALID"},
		{read("/guard/score/did:moltrust:0123456789abcdef", payment), "404 NOT_FOUND did"},
	} {
		equal(t, "the answer", c[0], c[1])
	}
	equal(t, "the books before any sale", f.books(), [2]int{0, 0})
	f.expectMishap(noFunds)
	equal(t, "a settlement that fails", read(score, payment), "402 PAYMENT_REQUIRED PAYMENT_FAILED")

	// The payment has survived both failures, and now buys one reply for all who send it.
	replies := atOnce(8, func() reply { return send(t, http.MethodGet, r.server.URL+score, payment, "") })
	for _, got := range append(replies, r.call(t, http.MethodGet, score, payment, "").reply) {
		equal(t, "a retry", []any{got.status, got.body, got.header.Get(x402.HeaderResponse)}, []any{200, replies[0].body, replies[0].header.Get(x402.HeaderResponse)})
	}
	equal(t, "the payment for another request", read("/guard/score/"+issuer.did, payment), "402 PAYMENT_REQUIRED PAYMENT_SPENT")
	equal(t, "the books after one sale", f.books(), [2]int{1, 2})

	payment = pay()
	f.expectMishap(answerLost)
	equal(t, "a lost settlement, and its retry", []string{read(score, payment), read(score, payment)}, []string{"503 UNAVAILABLE PAYMENT_IN_DOUBT", "200"})
	conn := r.sql(t)
	must(conn.Exec(t.Context(), `UPDATE payments SET settlement = NULL, created_at = created_at - interval '1 minute'`))(t)
	equal(t, "a retry after a crash in mid-settlement", read(score, payment), "200")
	equal(t, "the books after two", f.books(), [2]int{2, 5})

	// A client that lost its reply may come back with a new payment, or with none.
	credential := issuer.sign(t, protocol.TypeBuyer, holder.trader, shopping(5, 0).Claims()).Bytes()
	equal(t, "a payment in place of credentials", r.post(t, "/vc/issue", pay(), credential).is(), "401 UNAUTHENTICATED")
	equal(t, "credentials in place of a payment", r.post(t, "/vc/issue", issuer.auth, credential).is(), "402 PAYMENT_REQUIRED")
	statuses := map[int]int{}
	for _, got := range atOnce(4, func() reply {
		header := pay()
		maps.Copy(header, issuer.auth)
		return send(t, http.MethodPost, r.server.URL+"/vc/issue", header, string(credential))
	}) {
		statuses[got.status]++
	}
	equal(t, "one credential sent with four payments", statuses, map[int]int{201: 1, 200: 3})
	r.post(t, "/vc/issue", issuer.auth, credential).expect(t, 200, nil)
	equal(t, "the books after three", f.books(), [2]int{3, 6})

	t.Run("ReferenceClient", func(t *testing.T) {
		r.runNode(t, "x402.mjs", "EXUVIA_DID="+holder.did)
		equal(t, "the books after four", f.books(), [2]int{4, 7})
	})

	r.clock.skip(oneDay + time.Minute)
	eventually(t, "old payments are swept", func() (gone bool) {
		check(t, conn.QueryRow(t.Context(), `SELECT NOT EXISTS (SELECT FROM payments)`).Scan(&gone))
		return gone
	})
	equal(t, "a forgotten payment", read(score, payment), "402 PAYMENT_REQUIRED PAYMENT_INVALID")
	f.Close()
	equal(t, "without the facilitator", read(score, pay()), "503 UNAVAILABLE")
}

func atOnce(n int, request func() reply) []reply {
	replies := make([]reply, n)
	var requests sync.WaitGroup
	for i := range replies {
		requests.Go(func() { replies[i] = request() })
	}
	requests.Wait()
	return replies
}
