package anchor

import (
	"context"

	"github.com/exuvia-dev/exuvia/ent"
	"github.com/exuvia-dev/exuvia/ent/diary"
	"github.com/exuvia-dev/exuvia/ent/leaf"
	"github.com/exuvia-dev/exuvia/ent/link"
	"github.com/exuvia-dev/exuvia/protocol"
)

// storedHash hashes again what a leaf stands for, if that is still stored and
// well-formed.
func storedHash(ctx context.Context, db *ent.Client, l *ent.Leaf) (hash protocol.Hash, found bool, err error) {
	switch l.Kind {
	case leaf.KindCredential:
		row, err := db.Credential.Get(ctx, l.SubjectID)
		if err != nil {
			return hash, false, ent.MaskNotFound(err)
		}
		return hashOf(protocol.ParseCredential(row.Document))
	case leaf.KindInteraction:
		row, err := db.Interaction.Get(ctx, l.SubjectID)
		if err != nil {
			return hash, false, ent.MaskNotFound(err)
		}
		return hashOf(protocol.ParseInteraction(row.Document))
	case leaf.KindIPR:
		row, err := db.IPR.Get(ctx, l.SubjectID)
		if err != nil {
			return hash, false, ent.MaskNotFound(err)
		}
		return hashOf(protocol.ParseIPR(row.Document))
	case leaf.KindVote:
		row, err := db.Vote.Get(ctx, l.SubjectID)
		if err != nil {
			return hash, false, ent.MaskNotFound(err)
		}
		return hashOf(protocol.ParseVoteResult(row.Result))
	case leaf.KindChainHead:
		// This looks at the head alone. Verifying the diary covers what is behind it.
		row, err := db.Link.Query().Where(link.DiaryID(l.SubjectID), link.Sequence(l.Sequence)).Only(ctx)
		if err == nil {
			signature, malformed := protocol.ParseSignature(row.Signature)
			return hashOf(protocol.Link{Signature: signature}, malformed)
		}
		if !ent.IsNotFound(err) {
			return hash, false, err
		}
		if kept, err := db.Diary.Query().Where(diary.ID(l.SubjectID)).Exist(ctx); err != nil || kept {
			return hash, false, err
		}
	}
	// Of a document, and of a diary that its owner deleted, there is only the hash.
	hash, malformed := protocol.ParseHash(l.Hash)
	return hash, malformed == nil, nil
}

func hashOf(record interface{ Hash() protocol.Hash }, malformed error) (protocol.Hash, bool, error) {
	if malformed != nil {
		return protocol.Hash{}, false, nil
	}
	return record.Hash(), true, nil
}
