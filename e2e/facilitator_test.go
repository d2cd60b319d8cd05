package e2e

import (
	"crypto/ecdsa"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ethereum/go-ethereum/common/hexutil"
	"github.com/ethereum/go-ethereum/common/math"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/ethereum/go-ethereum/signer/core/apitypes"

	"github.com/exuvia-dev/exuvia/internal/platform/x402"
)

// facilitator is an x402 facilitator whose token is a map. It checks what USDC's
// contract would: the signature, the amount, the payee, the time and the nonce.
type facilitator struct {
	*httptest.Server
	mutex sync.Mutex
	spent map[string]bool
	// settlements counts the attempts to settle, and mishap befalls the next one.
	settlements int
	mishap      string
}

const (
	facilitatorKey = "the facilitator's key"
	// The mishaps: the money is gone before the settlement, or its answer is lost.
	noFunds, answerLost = "insufficient_funds", "answer lost"
)

type signedTransfer struct {
	Signature     hexutil.Bytes `json:"signature"`
	Authorization vars          `json:"authorization"`
}

func startFacilitator(t *testing.T) *facilitator {
	f := &facilitator{spent: map[string]bool{}}
	f.Server = httptest.NewServer(f)
	t.Cleanup(f.Close)
	return f
}

func (f *facilitator) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var request struct {
		X402Version         int
		PaymentPayload      struct{ Payload signedTransfer }
		PaymentRequirements x402.Terms
	}
	if r.Header.Get("Authorization") != "Bearer "+facilitatorKey || json.NewDecoder(r.Body).Decode(&request) != nil || request.X402Version != 2 {
		http.Error(w, "bad request", http.StatusBadRequest)
		return
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	transfer, terms := request.PaymentPayload.Payload, request.PaymentRequirements
	flaw := f.flawOf(transfer, terms)
	if r.URL.Path == "/verify" {
		_ = json.NewEncoder(w).Encode(vars{"isValid": flaw == "", "invalidReason": flaw})
		return
	}
	mishap := f.mishap
	f.settlements, f.mishap = f.settlements+1, ""
	if mishap == noFunds {
		flaw = noFunds
	}
	if flaw == "" {
		f.spent[transfer.nonce()] = true
	}
	if mishap == answerLost {
		http.Error(w, "bad gateway", http.StatusBadGateway)
		return
	}
	_ = json.NewEncoder(w).Encode(vars{
		"success": flaw == "", "errorReason": flaw, "payer": transfer.Authorization["from"], "transaction": transfer.nonce(), "network": terms.Network,
	})
}

func (s signedTransfer) nonce() string { return strings.ToLower(s.Authorization["nonce"].(string)) }

func (f *facilitator) flawOf(transfer signedTransfer, terms x402.Terms) string {
	a := transfer.Authorization
	digest, err := transferDigest(a, terms)
	if err != nil || len(transfer.Signature) != crypto.SignatureLength {
		return "invalid_payload"
	}
	transfer.Signature[crypto.RecoveryIDOffset] -= 27
	signer, err := crypto.SigToPub(digest, transfer.Signature)
	ends, _ := strconv.ParseInt(a["validBefore"].(string), 10, 64)
	switch {
	case err != nil || !strings.EqualFold(crypto.PubkeyToAddress(*signer).Hex(), a["from"].(string)):
		return "invalid_signature"
	case a["value"] != terms.Amount || !strings.EqualFold(a["to"].(string), terms.PayTo) || ends < time.Now().Unix():
		return "invalid_authorization"
	case f.spent[transfer.nonce()]:
		return "nonce_already_used"
	}
	return ""
}

// transferDigest is what a payer signs, by EIP-712 and EIP-3009.
func transferDigest(authorization vars, terms x402.Terms) ([]byte, error) {
	fields := func(list string) (types []apitypes.Type) {
		for field := range strings.SplitSeq(list, ",") {
			kind, name, _ := strings.Cut(field, " ")
			types = append(types, apitypes.Type{Type: kind, Name: name})
		}
		return types
	}
	chainID, _ := strconv.ParseInt(strings.TrimPrefix(terms.Network, "eip155:"), 10, 64)
	digest, _, err := apitypes.TypedDataAndHash(apitypes.TypedData{
		PrimaryType: "TransferWithAuthorization", Message: authorization,
		Types: apitypes.Types{
			"EIP712Domain":              fields("string name,string version,uint256 chainId,address verifyingContract"),
			"TransferWithAuthorization": fields("address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce"),
		},
		Domain: apitypes.TypedDataDomain{
			Name: terms.Extra["name"].(string), Version: terms.Extra["version"].(string),
			ChainId: math.NewHexOrDecimal256(chainID), VerifyingContract: terms.Asset,
		},
	})
	return digest, err
}

// books returns how many payments have moved, and how many attempts that took.
func (f *facilitator) books() [2]int {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return [2]int{len(f.spent), f.settlements}
}

func (f *facilitator) expectMishap(mishap string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.mishap = mishap
}

// signPayment returns the header of a new payment by a key, which the change may spoil.
func signPayment(t *testing.T, key *ecdsa.PrivateKey, terms x402.Terms, changes ...func(authorization vars)) http.Header {
	t.Helper()
	authorization := vars{
		"from": crypto.PubkeyToAddress(key.PublicKey).Hex(), "to": terms.PayTo, "value": terms.Amount, "nonce": crypto.Keccak256Hash([]byte(rand.Text())).Hex(),
		"validAfter": "0", "validBefore": strconv.FormatInt(time.Now().Unix()+int64(terms.MaxTimeoutSeconds), 10),
	}
	signature := must(crypto.Sign(must(transferDigest(authorization, terms))(t), key))(t)
	signature[crypto.RecoveryIDOffset] += 27
	for _, change := range changes {
		change(authorization)
	}
	payment := must(json.Marshal(vars{"x402Version": 2, "accepted": terms, "payload": signedTransfer{signature, authorization}}))(t)
	return http.Header{x402.HeaderSignature: {base64.StdEncoding.EncodeToString(payment)}}
}
