package bundle

import (
	"fmt"

	"github.com/exuvia-dev/exuvia/protocol"
)

// checkConsent holds a consent that claims a signature to it. The others are the server's word.
func (v *verifier) checkConsent(c *Consent) {
	if c.Basis != "SIGNED" && c.Document == nil {
		return
	}
	signed, err := protocol.ParseConsent(c.Document)
	if err == nil {
		_, err = v.keys.signer(signed.Grantor, signed.SignedBy)
	}
	if err == nil && !sameAgent(signed.Grantor, c.Grantor) {
		err = fmt.Errorf("%s signed it, who is not its grantor", signed.Grantor)
	}
	if err != nil {
		v.fail(ReasonSignature, "the consent %s: %v", c.ID, err)
	}
}

func sameAgent(did, entity string) bool {
	ref, err := protocol.ParseRef(did)
	return err == nil && ref.ID.Entity() == entity
}
