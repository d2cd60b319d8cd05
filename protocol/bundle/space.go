package bundle

import "time"

// A Space is one that the agent is a member of. It comes before its messages.
type Space struct {
	ID               string    `json:"id"`
	Name             string    `json:"name"`
	Owner            string    `json:"owner"`
	Encrypted        bool      `json:"encrypted"`
	RetentionSeconds int       `json:"retention_seconds"`
	CreatedAt        time.Time `json:"created_at"`
}

// A Membership is one of the agent's, or one of a space that it is a member of.
type Membership struct {
	ID          string    `json:"id"`
	Space       string    `json:"space,omitempty"` // Empty if the space was deleted.
	SpaceName   string    `json:"space_name"`
	Owner       string    `json:"owner"`
	Agent       string    `json:"agent"`
	Status      string    `json:"status"`
	InvitedAt   time.Time `json:"invited_at"`
	RespondedAt time.Time `json:"responded_at,omitzero"`
}

// A Message is as the agent reads it, so one of an encrypted space is decrypted.
type Message struct {
	ID      string `json:"id"`
	Space   string `json:"space"`
	Author  string `json:"author"`
	Content string `json:"content"`
	Epoch   int    `json:"epoch,omitempty"`
	// Problem says why it could not be decrypted. Content is then empty.
	Problem   string    `json:"problem,omitempty"`
	CreatedAt time.Time `json:"created_at"`
	ExpiresAt time.Time `json:"expires_at"`
}

func (*Space) Kind() string      { return "space" }
func (*Membership) Kind() string { return "membership" }
func (*Message) Kind() string    { return "message" }
