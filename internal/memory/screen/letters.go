package screen

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// invisible is what [plain] makes of a character that takes up no space.
const invisible = -1

// lookAlikes maps letters of other alphabets to the Latin ones they resemble.
var lookAlikes = func() map[rune]rune {
	letters := map[rune]rune{}
	for group := range strings.FieldsSeq(`
		aаАαΑɑᴀ bВΒʙ cсСϲϹᴄ dԁᴅ eеЕεΕᴇ fꜰ gɡɢ hһНΗʜ iіІιΙıɪӀ jјЈᴊ kкКκΚᴋ lʟł mМΜᴍ nηΝոɴ
		oоОοΟօøᴏ pрРρΡᴘ qԛ rʀ sѕЅꜱ tТτΤᴛ uυսᴜ vνѵᴠ wԝωᴡ xхХχΧ yуУΥʏ zΖᴢ '’‘ʼ`) {
		for _, r := range group[1:] {
			letters[r] = rune(group[0])
		}
	}
	return letters
}()

// plain returns the lower-case, unaccented, ordinary character that a reader
// takes r for.
func plain(r rune) rune {
	if r >= utf8.RuneSelf {
		return plainUnicode(r)
	}
	if 'A' <= r && r <= 'Z' {
		return r + 'a' - 'A'
	}
	return r
}

func plainUnicode(r rune) rune {
	switch {
	case 0x4E00 <= r && r <= 0x9FFF:
		return r
	case unicode.In(r, unicode.Mn, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point):
		return invisible
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return '\n'
	}
	var encoded [utf8.UTFMax]byte
	if parts := norm.NFKD.Properties(utf8.AppendRune(encoded[:0], r)).Decomposition(); len(parts) > 0 {
		r, _ = utf8.DecodeRune(parts)
	}
	if latin, ok := lookAlikes[r]; ok {
		return latin
	}
	r = unicode.ToLower(r)
	if latin, ok := lookAlikes[r]; ok {
		return latin
	}
	return r
}

// unleet reads the digits of a word such as "1gn0r3" as letters, in place, and
// reports whether it has both.
func unleet(word []byte) bool {
	digits := 0
	for i, c := range word {
		if '0' <= c && c <= '9' {
			word[i] = "oi2eas6t89"[c-'0']
			digits++
		}
	}
	return 0 < digits && digits < len(word)
}
