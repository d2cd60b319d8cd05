package bundle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exuvia-dev/exuvia/protocol"
)

// anchoredKinds are the documents that a server anchors.
var anchoredKinds = []string{KindCredential, KindEndorsement, KindInteraction, KindIPR, KindVoteResult}

// checkDocument leaves expiry alone: a bundle is history, and an expired credential is part of it.
func (v *verifier) checkDocument(d *Document) {
	check := map[string]func(*Document) (protocol.Hash, error){
		KindCredential: v.checkCredential, KindEndorsement: v.checkCredential,
		KindInteraction: v.checkInteraction, KindIPR: v.checkIPR, KindViolation: v.checkViolation, KindDeclaration: v.checkDeclaration,
		KindCharter: v.checkCharter, KindBallot: v.checkBallot, KindVoteResult: v.checkVoteResult,
	}[d.Type]
	hash, err := check(d)
	if err != nil {
		v.fail(ReasonSignature, "the %s %s: %v", d.Type, d.ID, err)
	}
	v.leaves[d.ID] = hash
	if slices.Contains(anchoredKinds, d.Type) {
		v.undated[d.ID] = true
	}
}

func (v *verifier) checkCredential(d *Document) (protocol.Hash, error) {
	credential, err := protocol.ParseCredential(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	if d.Type == KindEndorsement && credential.Endorsement == nil {
		return credential.Hash(), errors.New("it is another kind of credential")
	}
	if credential.Type == protocol.TypeTier0 || credential.Type == protocol.TypeTier1 {
		v.byRegistry++
		if credential.Issuer != v.Header.Registry {
			return credential.Hash(), fmt.Errorf("%s issued this tier, and that is not the bundle's registry", credential.Issuer)
		}
	}
	_, err = v.keys.signer(credential.Issuer, credential.SignedBy)
	return credential.Hash(), err
}

func (v *verifier) checkInteraction(d *Document) (protocol.Hash, error) {
	proof, err := protocol.ParseInteraction(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	if len(proof.Signatures) == 0 || d.Status == "COMPLETE" && len(proof.Signatures) < len(proof.Participants) {
		return proof.Hash(), errors.New("a participant's signature is missing")
	}
	for _, s := range proof.Signatures {
		if _, err := v.keys.signer(s.DID, func(key protocol.PublicKey) bool { return key.Verify(proof.Payload(), s.Signature) }); err != nil {
			return proof.Hash(), err
		}
	}
	return proof.Hash(), nil
}

func (v *verifier) checkIPR(d *Document) (protocol.Hash, error) {
	record, err := protocol.ParseIPR(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	_, err = v.keys.signer(record.AgentDID, record.SignedBy)
	return record.Hash(), err
}

func (v *verifier) checkViolation(d *Document) (protocol.Hash, error) {
	violation, document, err := protocol.ParseViolation(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	v.byRegistry++
	if violation.RecordedBy != v.Header.Registry {
		return document.Hash(), fmt.Errorf("%s recorded it, and that is not the bundle's registry", violation.RecordedBy)
	}
	_, err = v.keys.signer(violation.RecordedBy, document.SignedBy)
	return document.Hash(), err
}

func (v *verifier) checkDeclaration(d *Document) (protocol.Hash, error) {
	declaration, err := protocol.ParseDeclaration(d.Document)
	if err != nil {
		return protocol.Hash{}, err
	}
	_, err = v.keys.signer(declaration.Issuer, declaration.SignedBy)
	return declaration.Hash(), err
}
