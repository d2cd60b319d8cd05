package client

import (
	"fmt"
	"slices"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// ReasonUnproven is the [Error.Reason] when the server names a member, or a member's key, that no
// signature supports. Nothing is sealed until the space's owner removes that member.
const ReasonUnproven = "UNPROVEN"

func unproven(format string, args ...any) error {
	return &Error{Code: CodeForbidden, Reason: ReasonUnproven, Message: fmt.Sprintf(format, args...)}
}

// provenHistory returns an agent's keys, if its DID and their signatures show them to be its own.
func provenHistory(did string, keys []AgentKey) (*bundle.Agent, error) {
	history, err := keyHistory(did, keys)
	if err == nil {
		err = history.CheckKeys()
	}
	if err != nil {
		return nil, unproven("the keys that the server gives for %s are not that agent's: %v", did, err)
	}
	return history, nil
}

func provenKeys(a gql.KeyHistory) ([]protocol.PublicKey, error) {
	history, err := provenHistory(a.Did, convertAll(a.Keys, func(k gql.HistoricKey) AgentKey {
		return AgentKey{PublicKey: k.PublicKey, OldKeySignature: k.OldKeySignature, NewKeySignature: k.NewKeySignature}
	}))
	if err != nil {
		return nil, err
	}
	return convertAll(history.Keys, func(k bundle.Key) protocol.PublicKey { return k.PublicKey }), nil
}

// A gate decides who belongs in an encrypted space, from its owner's signatures alone.
type gate struct {
	spaceID, owner string
	ownerKeys      []protocol.PublicKey
}

func (c *Client) gateOf(spaceID string, owner gql.KeyHistory) (gate, error) {
	if known := c.known.ownerOf(spaceID, owner.Did); known != owner.Did {
		return gate{}, spaceChanged(spaceID, known)
	}
	keys, err := provenKeys(owner)
	return gate{spaceID, owner.Did, keys}, err
}

// admit returns the keys of the owner, or of an agent that the owner admitted, oldest first.
func (g gate) admit(agent gql.KeyHistory, admission string) ([]protocol.PublicKey, error) {
	if agent.Did == g.owner {
		return g.ownerKeys, nil
	}
	message := protocol.AdmissionMessage(g.spaceID, agent.Did)
	signature, err := protocol.ParseSignature(admission)
	if err != nil || !slices.ContainsFunc(g.ownerKeys, func(k protocol.PublicKey) bool { return k.Verify(message, signature) }) {
		return nil, unproven("the server counts %s among the members, and the space's owner has not admitted it", agent.Did)
	}
	return provenKeys(agent)
}

// recipients returns the members with their present keys, if every one of them is proved.
func (g gate) recipients(listed []gql.Recipient) ([]protocol.SpaceRecipient, error) {
	proved := make([]protocol.SpaceRecipient, len(listed))
	for i, r := range listed {
		keys, err := g.admit(r.Agent, r.Admission)
		if err != nil {
			return nil, fmt.Errorf("%w; nothing is sent until the owner removes it", err)
		}
		proved[i] = protocol.SpaceRecipient{DID: r.Agent.Did, PublicKey: keys[len(keys)-1]}
	}
	return proved, nil
}

// key returns the key of an epoch, if an admitted agent made it for that epoch of this space.
func (g gate) key(epoch int, stored *gql.SpaceKey) (*protocol.SpaceKey, error) {
	if stored == nil {
		return nil, unproven("the key of epoch %d is not sealed to you", epoch)
	}
	key, err := protocol.ParseSpaceKey(stored.Document)
	if err != nil {
		return nil, unproven("the key of epoch %d is malformed: %v", epoch, err)
	}
	if key.Space != g.spaceID || key.Epoch != epoch || key.Sealer != stored.Sealer.Did {
		return nil, unproven("the key of epoch %d is of another space, epoch or sealer", epoch)
	}
	keys, err := g.admit(stored.Sealer, stored.Admission)
	if err != nil {
		return nil, err
	}
	if sealer := key.Recipient(key.Sealer).PublicKey; !slices.Contains(keys, sealer) || !key.SignedBy(sealer) {
		return nil, unproven("the key of epoch %d was not signed by %s", epoch, key.Sealer)
	}
	return key, nil
}

// sealedToJust reports whether a key is sealed to these agents' keys, and to no others.
func sealedToJust(key *protocol.SpaceKey, recipients []protocol.SpaceRecipient) bool {
	present := map[string]protocol.PublicKey{}
	for _, r := range recipients {
		present[r.DID] = r.PublicKey
	}
	return len(key.Recipients) == len(present) &&
		!slices.ContainsFunc(key.Recipients, func(r protocol.SpaceRecipient) bool { return present[r.DID] != r.PublicKey })
}
