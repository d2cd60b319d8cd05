package local

import (
	"os"
	"path/filepath"
	"strings"
)

const (
	tailSize   = 2 << 10
	maxLogSize = 1 << 20
)

// A tail remembers the end of what is written to it.
type tail struct{ text []byte }

func (t *tail) Write(p []byte) (int, error) {
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-tailSize):]
	return len(p), nil
}

// quote returns the text as indented lines that can end an error message.
func (t *tail) quote() string {
	var quoted strings.Builder
	for line := range strings.Lines(strings.ToValidUTF8(string(t.text), "")) {
		if line = strings.TrimSpace(line); line != "" {
			quoted.WriteString("\n    " + line)
		}
	}
	return quoted.String()
}

// A serverLog appends to a file, and moves it to path.1 when it is full.
type serverLog struct {
	path string
	tail tail
}

// Write never fails, since a full disk must not stall the server on its pipe.
func (l *serverLog) Write(p []byte) (int, error) {
	if info, err := os.Stat(l.path); err == nil && info.Size()+int64(len(p)) > maxLogSize {
		_ = os.Rename(l.path, l.path+".1")
	}
	if f, err := os.OpenFile(filepath.Clean(l.path), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = f.Write(p)
		_ = f.Close()
	}
	return l.tail.Write(p)
}
