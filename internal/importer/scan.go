package importer

import (
	"bufio"
	"strings"
)

// A scanner cuts JSON into values without parsing them. Unlike a json.Decoder it counts lines, and
// gets past a value that is not valid, as long as its quotes and brackets match.
type scanner struct {
	r       *bufio.Reader
	line    int
	afterCR bool
}

func (s *scanner) read() (byte, error) {
	b, err := s.r.ReadByte()
	if b == '\r' || b == '\n' && !s.afterCR {
		s.line++
	}
	s.afterCR = b == '\r'
	return b, err
}

// skip passes a byte that peek has returned.
func (s *scanner) skip() { _, _ = s.read() }

// peek returns the first byte of the next token. It passes over comments and code fences, and over
// commas and colons, so that a trailing one does no harm.
func (s *scanner) peek() (byte, error) {
	for inComment := false; ; s.skip() {
		next, err := s.r.Peek(1)
		switch {
		case err != nil:
			return 0, err
		case next[0] == '\n' || next[0] == '\r':
			inComment = false
		case next[0] == '/' || next[0] == '`':
			inComment = true
		case !inComment && strings.IndexByte(" \t,:\x1A\xEF\xBB\xBF", next[0]) < 0:
			return next[0], nil
		}
	}
}

// value returns the value that peek has found. Of one longer than maxRowBytes it returns one byte more
// than that.
func (s *scanner) value() (text []byte, err error) {
	depth, inString, escaped := 0, false, false
	for {
		b, err := s.read()
		if err != nil {
			return nil, err
		}
		if len(text) <= maxRowBytes {
			text = append(text, b)
		}
		switch {
		case escaped:
			escaped = false
		case inString:
			inString, escaped = b != '"', b == '\\'
		case b == '"':
			inString = true
		case b == '{' || b == '[':
			depth++
		case b == '}' || b == ']':
			depth--
		}
		if depth <= 0 && !inString && (b == '"' || b == '}' || b == ']' || s.atBreak()) {
			return text, nil
		}
	}
}

// atBreak reports whether a number or a bare word ends here.
func (s *scanner) atBreak() bool {
	next, err := s.r.Peek(1)
	return err != nil || strings.IndexByte(" \t\r\n,:]}", next[0]) >= 0
}
