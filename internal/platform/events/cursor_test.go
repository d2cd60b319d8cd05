package events

import (
	"crypto/aes"
	"testing"
)

func FuzzCursor(f *testing.F) {
	cursors, err := aes.NewCipher(make([]byte, 32))
	if err != nil {
		f.Fatal(err)
	}
	l := &Log{cursors: cursors}
	f.Add(uint32(0), "A")
	f.Add(uint32(7), "=")
	f.Fuzz(func(t *testing.T, position uint32, damage string) {
		cursor := l.cursor(int64(position))
		if got, ok := l.position(cursor); !ok || got != int64(position) {
			t.Errorf("%d came back as %d, %t", position, got, ok)
		}
		if got, ok := l.position(damage + cursor[1:]); ok && got != int64(position) {
			t.Errorf("a damaged cursor of %d was read as %d", position, got)
		}
	})
}
