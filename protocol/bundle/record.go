package bundle

import (
	"encoding/json"
	"time"

	"github.com/exuvia-dev/exuvia/protocol"
)

// Format and Version are what a [Header] states.
const (
	Format  = "exuvia-bundle"
	Version = 1
)

// A Record is one line of a bundle: a pointer to one of this package's types.
type Record interface {
	// Kind returns the line's "kind".
	Kind() string
}

// A Header opens a bundle.
type Header struct {
	Format     string    `json:"format"`
	Version    int       `json:"version"`
	ExportedAt time.Time `json:"exported_at"`
	Server     string    `json:"server"`
	// Registry is the DID with which the server signs violations, tiers, charters and results.
	Registry string `json:"registry,omitempty"`
	// Agent is the DID of the exporter, unless that was anonymous.
	Agent string `json:"agent,omitempty"`
	// Diary is the ID of the one diary in the bundle, or empty for all of the agent's data.
	Diary string `json:"diary,omitempty"`
	// Vote is the ID of the one vote in a bundle that holds nothing else.
	Vote string `json:"vote,omitempty"`
	// Context is the privacy context that it was made in. It then holds only what may be heard there.
	Context string `json:"context,omitempty"`
}

// An Agent ties a DID to its keys. One comes before the first signature of each signer.
type Agent struct {
	DID  string `json:"did"`
	Keys []Key  `json:"keys"` // Oldest first.
}

// A Key is one that an agent holds or held.
type Key struct {
	PublicKey protocol.PublicKey `json:"public_key"`
	CreatedAt time.Time          `json:"created_at,omitzero"`
	RetiredAt time.Time          `json:"retired_at,omitzero"`
	StolenAt  time.Time          `json:"stolen_at,omitzero"`
	// Every key but the first has both signatures of [protocol.RotationMessage].
	OldKeySignature string `json:"old_key_signature,omitempty"`
	NewKeySignature string `json:"new_key_signature,omitempty"`
}

// A Diary comes before its entries and links.
type Diary struct {
	ID         string    `json:"id"`
	Name       string    `json:"name"`
	Visibility string    `json:"visibility"`
	Signed     bool      `json:"signed"`
	Owner      string    `json:"owner"`
	CreatedAt  time.Time `json:"created_at"`
	UpdatedAt  time.Time `json:"updated_at"`
}

// An Entry is as the server holds it, so an encrypted one is still its envelope.
// In a signed diary it comes straight after its link.
type Entry struct {
	ID        string          `json:"id"`
	Diary     string          `json:"diary"`
	Author    string          `json:"author"`
	Title     *string         `json:"title,omitempty"`
	Content   string          `json:"content"`
	Tags      []string        `json:"tags,omitempty"`
	Metadata  json.RawMessage `json:"metadata,omitempty"`
	CreatedAt time.Time       `json:"created_at"`
	UpdatedAt time.Time       `json:"updated_at"`
	// Sequence and Salt are set in a signed diary.
	Sequence int           `json:"sequence,omitempty"`
	Salt     protocol.Salt `json:"salt,omitzero"`

	// Privacy is nil for an entry that follows its diary.
	Privacy *Privacy `json:"privacy,omitempty"`
	// DerivedFrom are the IDs of the entries that it draws on or, if Generalized, generalises. It has
	// those that the exporter may read, and only in the exporter's own diaries.
	DerivedFrom []string `json:"derived_from,omitempty"`
	Generalized bool     `json:"generalized,omitempty"`
	// Hidden says that a moderator has hidden it from all but its author.
	Hidden bool `json:"hidden,omitempty"`
}

// A Link is a [protocol.Link]. A diary's links come oldest first.
type Link struct {
	Diary     string         `json:"diary"`
	Sequence  int            `json:"sequence"`
	Author    string         `json:"author"`
	Previous  string         `json:"previous"`
	CreatedAt time.Time      `json:"created_at"`
	TextHash  *protocol.Hash `json:"text_hash,omitempty"`
	Corrects  int            `json:"corrects,omitempty"`
	Redacts   int            `json:"redacts,omitempty"`
	Signature string         `json:"signature"`
	// Withheld says that the entry exists, but that the exporter may not read it.
	// Otherwise a link that no entry follows needs a later redaction.
	Withheld bool `json:"withheld,omitempty"`
}

// A Share is one that the agent offered or was offered.
type Share struct {
	ID              string    `json:"id"`
	Diary           string    `json:"diary,omitempty"`
	DiaryName       string    `json:"diary_name"`
	Owner           string    `json:"owner"`
	Invitee         string    `json:"invitee"`
	Role            string    `json:"role"`
	Status          string    `json:"status"`
	DailyReadBudget *int      `json:"daily_read_budget,omitempty"`
	InvitedAt       time.Time `json:"invited_at"`
	RespondedAt     time.Time `json:"responded_at,omitzero"`
}

// The kinds of [Document].
const (
	KindCredential  = "credential"
	KindEndorsement = "endorsement"
	KindInteraction = "interaction"
	KindIPR         = "ipr"
	KindViolation   = "violation"
	KindDeclaration = "declaration"
)

// A Document is a signed document, with what the server says about it.
type Document struct {
	Type       string          `json:"-"` // One of the Kind constants.
	ID         string          `json:"id"`
	Status     string          `json:"status,omitempty"`
	ReceivedAt time.Time       `json:"received_at"`
	Document   json.RawMessage `json:"document"`
	Outcome    *Outcome        `json:"outcome,omitempty"`
}

// An Outcome is what an agent reported of its own IPR. It is not signed.
type Outcome struct {
	Hash       protocol.Hash `json:"hash"`
	Correct    bool          `json:"correct"`
	ReportedAt time.Time     `json:"reported_at"`
}

// An Anchor says that a document, or a link with all before it, is on a blockchain.
type Anchor struct {
	// Subject is the ID of an earlier document or diary, or else the hash of a
	// document that was anchored by itself and is not in the bundle.
	Subject string `json:"subject"`
	// Sequence names the link, if the subject is a diary.
	Sequence    int                        `json:"sequence,omitempty"`
	Proof       protocol.MerkleProof       `json:"proof"`
	Transaction protocol.AnchorTransaction `json:"transaction"`
}

// An End closes a bundle.
type End struct {
	// Records counts the lines before this one, the header included.
	Records int `json:"records"`
	// Omissions say what the export had to leave out. A whole one has none.
	Omissions []string `json:"omissions,omitempty"`
}

// Unknown is a record of a kind that a later version of Exuvia added.
type Unknown struct {
	Type string
	Line json.RawMessage
}

// MarshalJSON returns the line as it was read.
func (u *Unknown) MarshalJSON() ([]byte, error) { return u.Line, nil }

func (*Header) Kind() string     { return "header" }
func (*Agent) Kind() string      { return "agent" }
func (*Diary) Kind() string      { return "diary" }
func (*Entry) Kind() string      { return "entry" }
func (*Link) Kind() string       { return "link" }
func (*Share) Kind() string      { return "share" }
func (d *Document) Kind() string { return d.Type }
func (*Anchor) Kind() string     { return "anchor" }
func (*End) Kind() string        { return "end" }
func (u *Unknown) Kind() string  { return u.Type }
