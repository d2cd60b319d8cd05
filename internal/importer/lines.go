package importer

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
)

// maxRowBytes bounds memory. It is several times what a server takes in one request by default.
const maxRowBytes = 32 << 20

var (
	errTooLong  = fmt.Errorf("the row is longer than %d MiB; split it into several entries", maxRowBytes>>20)
	errCodePage = errors.New("the text is not UTF-8, and its code page can't be told from it; name it with --encoding, such as " +
		"windows-1250 (Central European), windows-1251 (Cyrillic), windows-1252 (Western), macintosh or shift_jis")

	// fence matches what comes along when a file is copied from a chat or a README.
	fence = regexp.MustCompile("^\\s*```\\w*\\s*$")
)

// A lineReader splits text at LF, CRLF or CR.
type lineReader struct {
	r       *bufio.Reader
	number  int // That of the line last returned.
	afterCR bool
	again   []string
}

// next returns the next line without its end, or io.EOF. Of a line longer than maxRowBytes it returns
// one byte more than that.
func (l *lineReader) next() (string, error) {
	line, err := l.read()
	if err == nil {
		l.number++
	}
	return line, err
}

func (l *lineReader) read() (string, error) {
	if len(l.again) > 0 {
		line := l.again[0]
		l.again = l.again[1:]
		return line, nil
	}
	var line []byte
	for {
		b, err := l.r.ReadByte()
		if errors.Is(err, io.EOF) && len(line) > 0 {
			return string(line), nil
		}
		if err != nil {
			return "", err
		}
		afterCR := l.afterCR
		l.afterCR = b == '\r'
		switch {
		case b == '\n' && afterCR:
		case b == '\n' || b == '\r':
			return string(line), nil
		case len(line) <= maxRowBytes:
			line = append(line, b)
		}
	}
}

// unread has the last lines returned once more.
func (l *lineReader) unread(lines []string) {
	l.again = append(lines, l.again...)
	l.number -= len(lines)
}

// stopped reports why the lines ended, unless the file did.
func (l *lineReader) stopped(err error, yield func(Row, error) bool) {
	if !errors.Is(err, io.EOF) {
		yield(Row{}, fmt.Errorf("line %d: %w", l.number+1, err))
	}
}
