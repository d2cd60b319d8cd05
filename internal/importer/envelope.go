package importer

import (
	"cmp"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

// unseal returns what is in an encrypted entry, if one of the old keys opens it.
func (p *parser) unseal(content string) *protocol.SealedEntry {
	envelope, err := protocol.ParseEnvelope(content)
	if err != nil {
		return nil
	}
	plaintext, err := envelope.Open(p.OldKeys...)
	switch {
	case err == nil:
		return new(protocol.ReadSealedEntry(plaintext))
	case len(p.OldKeys) > 0:
		p.notice("The key of --key-file does not open every encrypted entry. Those are imported as they are.")
	default:
		p.notice("Encrypted entries are imported as they are. If your key is not the one that wrote them, give that with --key-file.")
	}
	return nil
}

// reseal has the client encrypt an entry anew. Its idempotency key still comes from the old envelope:
// a hash of the text would let the server test guesses.
func reseal(e *client.NewEntry, text *protocol.SealedEntry) {
	e.Encrypt, e.IdempotencyKey = true, e.IdempotencyKey+":resealed"
	e.Title, e.Content = cmp.Or(text.Title, e.Title), text.Content
	if len(text.Tags) > 0 {
		e.Tags = text.Tags
	}
	if text.Metadata != nil {
		e.Metadata = text.Metadata
	}
}
