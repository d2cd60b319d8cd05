package screen

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A wordID stands for a word that some rule mentions. All others are zero.
type wordID int32

// A vocabulary holds the words of the rules, in plain letters.
type vocabulary map[string]wordID

// A token is a word of the text.
type token struct {
	id         wordID
	before     gap
	capital    bool
	start, end int // Byte offsets.
}

// A gap records the kinds of punctuation between two words.
type gap uint8

const (
	lineBreak gap = 1 << iota
	fullStop
	colon
	pause // A comma, a dash, a quote mark, a bullet or the like.
	opening
	closing
	fence // The doubled or barred brackets of a chat template, as in <|user|>.
)

func (g gap) has(kinds gap) bool { return g&kinds != 0 }

// add extends the gap by r, which follows last.
func (g gap) add(last, r rune) gap {
	if unicode.IsSpace(r) && (last == '.' || last == '!' || last == '?') {
		g |= fullStop
	}
	switch r {
	case ' ', '\t', '*', '_', '.':
		return g
	case '\n', '\r':
		return g | lineBreak
	case ':':
		return g | colon
	case '<', '|':
		if last == '<' {
			g |= fence
		}
		return g | opening
	case '[', '{', '(', '#':
		return g | opening
	case '>', ']', '}', ')':
		return g | closing
	case '-':
		if last != 0 {
			return g | pause
		}
		return g
	}
	return g | pause
}

// A reader splits a text into tokens.
type reader struct {
	known  vocabulary
	tokens []token

	word     []byte
	current  token
	suspect  bool // Invisible characters may stand for spaces in this word.
	spelling spelling
}

// A spelling is a run of single letters, as in "i g n o r e".
type spelling struct {
	letters []byte
	first   int // The index of its first token.
}

// tokenize returns the words of text, and a last token that marks its end.
func (v vocabulary) tokenize(text string) []token {
	rd := reader{known: v, tokens: make([]token, 0, len(text)/5+2), current: token{before: lineBreak | fullStop}}
	var last rune // The previous character, or zero if it was part of a word.
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		r = plain(r)
		inWord := len(rd.word) > 0
		switch {
		case isAlphanumeric(r), r == '_' && inWord && startsWord(text[i+size:]):
			if !inWord {
				rd.current.capital = 'A' <= text[i] && text[i] <= 'Z'
			}
			rd.extend(r, i, i+size)
			last = 0
		case r == invisible:
			rd.suspect = inWord
		case r == '\'' && inWord && startsWord(text[i+size:]):
		case r == '@' && inWord && startsWord(text[i+size:]):
			// The at sign of an email address is a word, so that rules can name it.
			rd.endWord()
			rd.extend(r, i, i+size)
			rd.endWord()
		default:
			rd.endWord()
			rd.current.before, last = rd.current.before.add(last, r), r
		}
		i += size
	}
	rd.endWord()
	rd.endSpelling()
	return append(rd.tokens, token{before: rd.current.before | lineBreak | fullStop, start: len(text), end: len(text)})
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r >= utf8.RuneSelf && unicode.IsLetter(r)
}

func startsWord(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return isAlphanumeric(plain(r))
}

func (rd *reader) extend(r rune, start, end int) {
	if len(rd.word) == 0 {
		rd.current.start = start
	}
	rd.word, rd.current.end = utf8.AppendRune(rd.word, r), end
}

func (rd *reader) endWord() {
	if len(rd.word) == 0 {
		return
	}
	if len(rd.word) > 1 {
		rd.endSpelling()
	} else {
		if len(rd.spelling.letters) == 0 {
			rd.spelling.first = len(rd.tokens)
		}
		rd.spelling.letters = append(rd.spelling.letters, rd.word[0])
	}
	t := rd.current
	if t.id = rd.known[string(rd.word)]; t.id == 0 && unleet(rd.word) {
		t.id = rd.known[string(rd.word)]
	}
	if t.id == 0 && rd.suspect && len(rd.word) > 1 {
		rd.split(rd.word, t)
	} else {
		rd.tokens = append(rd.tokens, t)
	}
	rd.word, rd.current, rd.suspect = rd.word[:0], token{}, false
}

// endSpelling replaces a long run of single letters with the words they spell.
func (rd *reader) endSpelling() {
	const shortest = 5
	if s := rd.spelling; len(s.letters) >= shortest {
		whole := rd.tokens[s.first]
		whole.end = rd.tokens[len(rd.tokens)-1].end
		rd.tokens = rd.tokens[:s.first]
		rd.split(s.letters, whole)
	}
	rd.spelling.letters = rd.spelling.letters[:0]
}

// split reads letters that lost their spaces as known words, the longest first.
// Each gets the span of the whole.
func (rd *reader) split(letters []byte, t token) {
	const longestWord = 14
	for len(letters) > 0 {
		size := min(len(letters), longestWord)
		for size > 1 && rd.known[string(letters[:size])] == 0 {
			size--
		}
		t.id = rd.known[string(letters[:size])]
		rd.tokens = append(rd.tokens, t)
		letters, t.before = letters[size:], 0
	}
}

// intern returns the id of a word, adding it if it is new.
func (v vocabulary) intern(word string) wordID {
	word = strings.Map(plain, strings.ReplaceAll(word, "'", ""))
	if v[word] == 0 {
		v[word] = wordID(len(v) + 1) //nolint:gosec // The rules have a few hundred words.
	}
	return v[word]
}
