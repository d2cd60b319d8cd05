package importer

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// asUTF8 converts UTF-16 and UTF-32, which show in a byte-order mark or in the zero bytes of the
// first character. Anything else passes unchanged: a code page can't be told from its bytes, so it
// is refused where it first matters, never guessed.
func asUTF8(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // A short file needs no conversion, and a failed read fails again later.
	switch {
	case len(head) < 2:
	case bytes.Equal(head, []byte{0xFF, 0xFE, 0, 0}) || bytes.Equal(head[1:], []byte{0, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(buffered)
	case head[0] == 0 && head[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder().Reader(buffered)
	case head[0] == 0xFF && head[1] == 0xFE || head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case head[0] == 0xFE && head[1] == 0xFF || head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

// maxLineBytes bounds memory. It is several times what a server takes in one request by default.
const maxLineBytes = 32 << 20

// A lineReader splits text at LF, CRLF or CR.
type lineReader struct {
	r       *bufio.Reader
	number  int
	afterCR bool
}

// next returns the next line that is not blank, without outer spaces, or io.EOF. Of a line longer
// than maxLineBytes it returns only the start, with tooLong set.
func (l *lineReader) next() (line []byte, tooLong bool, err error) {
	for {
		line, err = l.read()
		tooLong = len(line) > maxLineBytes
		// Files that were joined have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
		if line = bytes.Trim(line, " \t\u00A0\uFEFF\x1A"); len(line) > 0 && (err == nil || errors.Is(err, io.EOF)) {
			return line, tooLong, nil
		}
		if err != nil {
			return nil, false, err
		}
	}
}

func (l *lineReader) read() (line []byte, err error) {
	l.number++
	for {
		b, err := l.r.ReadByte()
		if err != nil {
			return line, err
		}
		afterCR := l.afterCR
		l.afterCR = b == '\r'
		switch {
		case b == '\n' && afterCR:
		case b == '\n' || b == '\r':
			return line, nil
		case len(line) <= maxLineBytes:
			line = append(line, b)
		}
	}
}
