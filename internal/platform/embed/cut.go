package embed

import "slices"

// endingTokens is about the length of a sentence.
const endingTokens = 16

// cut returns the chunks of content, without vectors, for a model that has room
// for so many tokens of it. If there are several, it also returns how many
// tokens at the end of the last one are the content's ending.
//
// Every chunk is as long as it can be. A search takes an entry's best chunk, and
// short ones resemble any short query enough to push long entries to the top.
func cut(content string, room int, count func(string) int) (chunks []Chunk, ending int) {
	all := slices.Collect(words(content, count))
	if fitting(all, room) == len(all) {
		return []Chunk{{End: len(content)}}, 0
	}
	rest := all
	for n := opening(rest, room); n < len(rest); n = opening(rest, room) {
		chunks = append(chunks, Chunk{Start: rest[0].start, End: rest[n-1].end})
		// The next chunk repeats the last words, but never all of them.
		rest = rest[n-closing(rest[1:n], room/8):]
	}
	last := all[len(all)-max(len(rest), closing(all, room)):]
	for _, w := range last[len(last)-closing(last, endingTokens):] {
		ending += w.tokens
	}
	return append(chunks, Chunk{Start: last[0].start, End: len(content)}), ending
}

// fitting returns how many words from the start have at most limit tokens.
func fitting(text []word, limit int) int {
	for n, w := range text {
		if limit -= w.tokens; limit < 0 {
			return n
		}
	}
	return len(text)
}

// opening returns how many words from the start make a chunk of at most limit
// tokens: at least one, and whole sentences if those fill half of it.
func opening(text []word, limit int) int {
	most := fitting(text, limit)
	if most < len(text) {
		for n, half := most, fitting(text, limit/2); n > half; n-- {
			if text[n-1].endsSentence {
				return n
			}
		}
	}
	return max(most, 1)
}

// closing returns how many words from the end have at most limit tokens: whole
// sentences, if the last one is that short.
func closing(text []word, limit int) int {
	most, sentences, tokens := 0, 0, 0
	for i, w := range slices.Backward(text) {
		if tokens += w.tokens; tokens > limit {
			break
		}
		most++
		if tokens > 0 && (i == 0 || text[i-1].endsSentence) {
			sentences = most
		}
	}
	if sentences > 0 {
		return sentences
	}
	return most
}
