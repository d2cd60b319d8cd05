package bundle

import (
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

// The kinds of [Document] that belong to a vote. Its charter comes first.
const (
	KindCharter    = "charter"
	KindBallot     = "ballot"
	KindVoteResult = "vote_result"
)

// A Roll is the electorate whose hash is in a charter. A vote that has its roll in
// the bundle has all its ballots there too, and is recounted.
type Roll struct {
	Vote    string        `json:"vote"`
	Weights protocol.Roll `json:"weights"`
}

// A Ruling is what a vote or a moderator decided about the agent. No signature covers it.
type Ruling struct {
	ID        string    `json:"id"`
	Type      string    `json:"type"`
	Subject   string    `json:"subject"`
	Entry     string    `json:"entry,omitempty"`
	Moderator string    `json:"moderator,omitempty"`
	Vote      string    `json:"vote,omitempty"`
	Reason    string    `json:"reason"`
	CreatedAt time.Time `json:"created_at"`
	LiftedAt  time.Time `json:"lifted_at,omitzero"`
}

func (*Roll) Kind() string   { return "roll" }
func (*Ruling) Kind() string { return "ruling" }
