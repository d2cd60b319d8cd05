package protocol

// RegistrationMessage returns the bytes that a new agent signs to prove that it
// holds its key. They include the voucher, so the proof is good only once.
func RegistrationMessage(voucherCode string) []byte {
	return []byte("exuvia:register:v1:" + voucherCode)
}
