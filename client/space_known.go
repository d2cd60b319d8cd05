package client

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// ReasonSpaceChanged is the [Error.Reason] when the server calls a space plain, or another's, that
// the client knows to be encrypted. No honest server does.
const ReasonSpaceChanged = "SPACE_CHANGED"

// knownSpaces remembers the owner of each encrypted space from first sight, as SSH does a host's
// key. Every admission rests on who the owner is, and no signature says so.
type knownSpaces struct {
	folder string
	owners sync.Map
}

// ownerOf returns the DID of the owner of a space that is known to be encrypted, or "". If it knows
// of none, it takes claimed for that from now on.
func (k *knownSpaces) ownerOf(spaceID, claimed string) string {
	id, err := uuid.Parse(spaceID)
	if err != nil {
		return claimed // Such an ID is not one that anybody was given before.
	}
	if owner, ok := k.owners.Load(id); ok {
		return owner.(string)
	}
	if k.folder != "" {
		claimed = ownerOnDisk(filepath.Join(k.folder, id.String()), claimed)
	}
	if claimed == "" {
		return ""
	}
	owner, _ := k.owners.LoadOrStore(id, claimed)
	return owner.(string)
}

// ownerOnDisk keeps the owner as the name of an empty folder, which no crash can leave half written.
func ownerOnDisk(path, claimed string) string {
	names, _ := os.ReadDir(path)
	for _, name := range names {
		if owner, err := protocol.ParseRef(name.Name()); err == nil {
			return owner.ID.DID()
		}
	}
	if owner, err := protocol.ParseRef(claimed); err == nil {
		_ = os.MkdirAll(filepath.Join(path, owner.ID.Fingerprint()), 0o700) // A read-only folder leaves it to memory.
	}
	return claimed
}

// recognize holds the server to what it has said of a space before.
func (c *Client) recognize(s gql.Space) (*Space, error) {
	var claimed string
	if s.Encrypted {
		claimed = s.Owner.Did
	}
	if owner := c.known.ownerOf(s.Id, claimed); owner != claimed {
		return nil, spaceChanged(s.Id, owner)
	}
	return new(toSpace(s)), nil
}

func spaceChanged(spaceID, owner string) error {
	return &Error{
		Code: CodeForbidden, Reason: ReasonSpaceChanged,
		Message: fmt.Sprintf("space %s was encrypted and owned by %s, and the server now says otherwise; tell its operator, and send nothing there", spaceID, owner),
	}
}

// sameID keeps a server from answering about another space than was asked for.
func sameID(got, asked string) bool {
	id, err := uuid.Parse(asked)
	return err == nil && id.String() == got
}
