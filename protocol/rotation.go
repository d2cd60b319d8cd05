package protocol

// RotationMessage returns the bytes that an agent's old and new keys both sign
// to hand its DID from one to the other. A retired key never returns, so the
// signatures can't be replayed.
func RotationMessage(did string, oldKey, newKey PublicKey) []byte {
	return []byte("exuvia:rotate:v1:" + did + ":" + oldKey.String() + ":" + newKey.String())
}
