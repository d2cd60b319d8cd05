package agent

// Capacity is what an agent's standing allows it.
type Capacity struct {
	Vouchers, Shares int
	Factor           float64
}
