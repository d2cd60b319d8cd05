package search

import (
	"encoding/base64"
	"encoding/binary"
	"slices"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/page"
)

// mostHits is how far one search can be paged.
const mostHits = 1000

// cursor is the last hit that the caller has seen. A score is no place to resume
// from, since every write shifts them all.
type cursor struct {
	position int
	entry    uuid.UUID
	// unreranked keeps later pages in the order of one that found no reranker.
	unreranked bool
}

// unrerankedBit lies above every position.
const unrerankedBit = 1 << 15

var beginning = cursor{position: -1}

func (c cursor) String() string {
	place := uint16(c.position) //nolint:gosec // It is under mostHits.
	if c.unreranked {
		place |= unrerankedBit
	}
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint16(c.entry[:], place))
}

func parseCursor(text *string) (cursor, error) {
	if text == nil {
		return beginning, nil
	}
	raw, err := base64.RawURLEncoding.DecodeString(*text)
	if err != nil || len(raw) != 18 || binary.BigEndian.Uint16(raw[16:])&^unrerankedBit >= mostHits {
		return cursor{}, page.BadCursor()
	}
	place := binary.BigEndian.Uint16(raw[16:])
	return cursor{position: int(place &^ unrerankedBit), entry: uuid.UUID(raw[:16]), unreranked: place&unrerankedBit != 0}, nil
}

// depth is how far down the arms must rank to fill the next page and see
// whether another follows, with room for the cursor's entry to have slipped.
func (c cursor) depth(first int) int {
	if c == beginning {
		return min(max(head, first+1), mostHits)
	}
	return min(c.position+first+head, mostHits)
}

// resume returns where the next page starts: after the cursor's entry, or in
// its place if it is gone.
func (c cursor) resume(ranking []candidate) int {
	if c == beginning {
		return 0
	}
	if i := slices.IndexFunc(ranking, func(other candidate) bool { return other.entry == c.entry }); i >= 0 {
		return i + 1
	}
	return min(c.position, len(ranking))
}
