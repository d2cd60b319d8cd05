package events

import (
	"context"
	"crypto/aes"
	"encoding/base64"
	"encoding/binary"

	"github.com/exuvia-dev/exuvia/internal/platform/fault"
)

// cursor enciphers a position. In the clear, the gap between two cursors would
// tell a reader how much happened that it may not see.
func (l *Log) cursor(position int64) string {
	var block [aes.BlockSize]byte
	binary.BigEndian.PutUint64(block[8:], uint64(position)) //nolint:gosec // Positions are never negative.
	l.cursors.Encrypt(block[:], block[:])
	return base64.RawURLEncoding.EncodeToString(block[:])
}

func (l *Log) position(cursor string) (position int64, ok bool) {
	block, err := base64.RawURLEncoding.DecodeString(cursor)
	if err != nil || len(block) != aes.BlockSize {
		return 0, false
	}
	l.cursors.Decrypt(block, block)
	return int64(binary.BigEndian.Uint64(block[8:])), binary.BigEndian.Uint64(block) == 0 //nolint:gosec // As above.
}

// EndCursor returns a cursor from which a stream misses nothing that happens
// from now on.
func (l *Log) EndCursor(ctx context.Context) (string, error) {
	end, err := l.End(ctx)
	return l.cursor(end), err
}

// start returns the position after which a stream begins.
func (l *Log) start(ctx context.Context, after *string) (int64, error) {
	end, err := l.End(ctx)
	if err != nil || after == nil {
		return end, err
	}
	if position, ok := l.position(*after); ok && position <= end {
		return position, nil
	}
	return 0, fault.Invalid("after", "after is not a cursor of this server's event log; pass an event's cursor, or none to start now")
}
