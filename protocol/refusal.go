package protocol

import "fmt"

// A Refusal says why a well-formed document does not hold, or does not allow an
// action. The Check methods return nil when they have no objection: compare that
// with nil before storing it in an error.
type Refusal struct {
	Reason  string // One of the Reason constants, for programs.
	Message string // For people.
}

func (r *Refusal) Error() string { return r.Message }

// The reasons for a [Refusal]. Their values never change.
const (
	ReasonSignatureInvalid    = "signature_invalid"
	ReasonSignatureMissing    = "signature_missing"
	ReasonKeyRetired          = "key_retired"
	ReasonIssuerDeactivated   = "issuer_deactivated"
	ReasonExpired             = "expired"
	ReasonNotYetValid         = "not_yet_valid"
	ReasonRevoked             = "revoked"
	ReasonPermissionDenied    = "permission_denied"
	ReasonVerticalDenied      = "vertical_denied"
	ReasonAmountInvalid       = "amount_invalid"
	ReasonAmountMissing       = "amount_missing"
	ReasonAmountExceeded      = "amount_exceeded"
	ReasonCurrencyMissing     = "currency_missing"
	ReasonCurrencyMismatch    = "currency_mismatch"
	ReasonCountryMissing      = "country_missing"
	ReasonCountryDenied       = "country_denied"
	ReasonAddressMissing      = "address_missing"
	ReasonAddressDenied       = "address_denied"
	ReasonOutsideTimeWindow   = "outside_time_window"
	ReasonDelegationInvalid   = "delegation_invalid"
	ReasonSignedTooEarly      = "signed_too_early"
	ReasonSignedTooLate       = "signed_too_late"
	ReasonDIDDocumentInvalid  = "did_document_invalid"
	ReasonWrongRevocationList = "wrong_revocation_list"
)

func refuse(reason, message string, args ...any) *Refusal {
	return &Refusal{Reason: reason, Message: fmt.Sprintf(message, args...)}
}

// asError keeps a nil refusal from becoming an error that is not nil.
func (r *Refusal) asError() error {
	if r == nil {
		return nil
	}
	return r
}
