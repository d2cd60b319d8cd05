package protocol

// A Tally is the count of a vote. Its weights are rounded, but what it decides
// was decided in exact arithmetic.
type Tally struct {
	Electors, Voters             int
	ElectorateWeight, CastWeight float64
	Yes, No                      float64
	Quorum                       bool
	Candidates                   []Candidate
}

// A Candidate is an agent that somebody approved of in an election.
type Candidate struct {
	DID      string
	Approval float64
	Elected  bool
}
