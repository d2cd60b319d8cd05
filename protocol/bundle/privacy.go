package bundle

import (
	"encoding/json"
	"time"
)

// Privacy is what narrowed an entry's audience below its diary's. No signature covers it.
type Privacy struct {
	Source   string   `json:"source,omitempty"`
	Subjects []string `json:"subjects"`
	// Grants are nil if none was named, or if the exporter is not the entry's author.
	Grants  []string `json:"grants,omitzero"`
	Context string   `json:"context,omitempty"`
}

// The kinds of [Circle].
const (
	KindContext = "context"
	KindGroup   = "group"
)

// A Circle is one of the agent's contexts or groups.
type Circle struct {
	Type      string    `json:"-"` // KindContext or KindGroup.
	ID        string    `json:"id"`
	Name      string    `json:"name"`
	Entity    string    `json:"entity"`
	Members   []string  `json:"members"`
	Role      string    `json:"role,omitempty"`
	Open      bool      `json:"open,omitempty"`
	CreatedAt time.Time `json:"created_at"`
}

// An Acquaintance is what the agent recorded of an entity.
type Acquaintance struct {
	Entity    string   `json:"entity"`
	Names     []string `json:"names"`
	Guardians []string `json:"guardians"`
}

// A Consent is one that the agent gave, recorded or held. Only its Document, if
// it has one, is signed.
type Consent struct {
	ID               string          `json:"id"`
	Grantor          string          `json:"grantor"`
	Grantee          string          `json:"grantee"`
	Scope            string          `json:"scope"`
	Holder           string          `json:"holder,omitempty"`
	Basis            string          `json:"basis"`
	Delegation       bool            `json:"delegation,omitempty"`
	Delegate         string          `json:"delegate,omitempty"`
	Status           string          `json:"status"`
	Reason           string          `json:"reason,omitempty"`
	CreatedAt        time.Time       `json:"created_at"`
	ExpiresAt        time.Time       `json:"expires_at,omitzero"`
	RevokedAt        time.Time       `json:"revoked_at,omitzero"`
	RevocationReason string          `json:"revocation_reason,omitempty"`
	Document         json.RawMessage `json:"document,omitempty"`
}

// A Vouch is one that the agent gave or received.
type Vouch struct {
	ID        string    `json:"id"`
	Issuer    string    `json:"issuer"`
	Subject   string    `json:"subject"`
	CreatedAt time.Time `json:"created_at"`
}

// An AuditRecord is a line of the agent's audit log.
type AuditRecord struct {
	ID        string    `json:"id"`
	Action    string    `json:"action"`
	Actor     string    `json:"actor"`
	Diary     string    `json:"diary,omitempty"`
	Entry     string    `json:"entry,omitempty"`
	Share     string    `json:"share,omitempty"`
	Object    string    `json:"object,omitempty"`
	Entity    string    `json:"entity,omitempty"`
	CreatedAt time.Time `json:"created_at"`
}

func (c *Circle) Kind() string     { return c.Type }
func (*Acquaintance) Kind() string { return "acquaintance" }
func (*Consent) Kind() string      { return "consent" }
func (*Vouch) Kind() string        { return "vouch" }
func (*AuditRecord) Kind() string  { return "audit_record" }
