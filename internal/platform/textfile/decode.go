// Package textfile reads text as people and spreadsheets save it: in any encoding, with any line
// ends, and with loose quoting.
package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// windowsNames are code pages that neither registry knows by their Windows number.
var windowsNames = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874"}

// Encoding finds an encoding by a name such as windows-1252, cp850 or shift_jis. It returns nil for
// UTF-8, which needs no decoding.
func Encoding(name string) (encoding.Encoding, error) {
	if known, ok := windowsNames[strings.ToLower(name)]; ok {
		name = known
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		found, _ = ianaindex.IANA.Encoding(name) // It is nil for an unknown name too.
	}
	switch found {
	case nil, encoding.Replacement:
		return nil, fmt.Errorf("there is no encoding %.40q; use a name such as windows-1252, windows-1251, macintosh, shift_jis or gbk", name)
	case unicode.UTF8:
		return nil, nil
	}
	return found, nil
}

// Decode converts text to UTF-8. UTF-16 and UTF-32 show in a byte-order mark or in the zero bytes of
// the first character. A code page does not: if codePage is nil its bytes pass unchanged, for the
// caller to try with [IsWestern], or to refuse where they matter.
func Decode(r io.Reader, codePage encoding.Encoding) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // A short file needs no conversion, and a failed read fails again later.
	switch {
	case len(head) < 2:
	case bytes.HasPrefix(head, []byte("\uFEFF")):
		_, _ = buffered.Discard(len("\uFEFF")) // They are in the buffer.
		return buffered
	case bytes.Equal(head, []byte{0xFF, 0xFE, 0, 0}) || bytes.Equal(head[1:], []byte{0, 0, 0}):
		codePage = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case len(head) == 4 && head[0] == 0 && head[1] == 0:
		codePage = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case head[0] == 0xFF && head[1] == 0xFE || head[1] == 0:
		codePage = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[0] == 0xFE && head[1] == 0xFF || head[0] == 0:
		codePage = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	switch codePage := codePage.(type) {
	case nil:
		return buffered
	case *charmap.Charmap:
		return &mender{lines: bufio.NewReaderSize(buffered, 1<<20), decoder: codePage.NewDecoder()}
	}
	return codePage.NewDecoder().Reader(buffered)
}

// A mender decodes a one-byte code page, but spares the lines that are UTF-8 already. A file that two
// editors have saved holds both, and such a code page all but never spells valid UTF-8 by chance.
type mender struct {
	lines   *bufio.Reader
	decoder *encoding.Decoder
	unread  []byte
}

func (m *mender) Read(p []byte) (int, error) {
	if len(m.unread) == 0 {
		line, err := m.lines.ReadSlice('\n')
		if len(line) == 0 {
			return 0, err
		}
		if m.unread = line; !utf8.Valid(line) {
			if m.unread, err = m.decoder.Bytes(line); err != nil {
				return 0, err
			}
		}
	}
	n := copy(p, m.unread)
	m.unread = m.unread[n:]
	return n, nil
}

// UnifyLineEnds turns CRLF and CR into LF.
var UnifyLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace
