package embed

import "slices"

// chunkTokens is the size of a chunk when content does not fit one window. It is
// half a window, so that a vector blurs less and costs less for each token.
const chunkTokens = 256

// endingTokens are the sizes of further chunks for the end alone: about a
// paragraph and about a sentence. That is where a long entry has its conclusion,
// or differs from an earlier draft, and a full chunk would drown it out.
var endingTokens = []int{48, 16}

// cut returns the chunks of content, without vectors, for a model that has
// room for so many tokens of it.
func cut(content string, room int, count func(string) int) []Chunk {
	all := slices.Collect(words(content, count))
	if fitting(all, room) == len(all) {
		return []Chunk{{End: len(content)}}
	}
	size := min(room, chunkTokens)
	var chunks []Chunk
	add := func(part []word) { chunks = append(chunks, Chunk{Start: part[0].start, End: part[len(part)-1].end}) }

	rest := all
	for n := opening(rest, size); n < len(rest); n = opening(rest, size) {
		add(rest[:n])
		// The next chunk repeats the last words, but never all of them.
		rest = rest[n-closing(rest[1:n], size/8):]
	}
	add(rest)
	for _, limit := range endingTokens {
		if n := closing(rest, limit); 0 < n && n < len(rest) {
			rest = rest[len(rest)-n:]
			add(rest)
		}
	}
	return chunks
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
