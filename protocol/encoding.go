package protocol

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// decodeSized reads hex or any base64 that spells one of the given numbers of
// bytes. Hex digits are also base64 digits, so the size tells the two apart.
func decodeSized(text string, sizes ...int) ([]byte, error) {
	if text == "" {
		return nil, errors.New("it is empty")
	}
	fromHex, hexErr := hex.DecodeString(text)
	if hexErr == nil && slices.Contains(sizes, len(fromHex)) {
		return fromHex, nil
	}
	raw, err := decodeBase64(text)
	switch {
	case err == nil && slices.Contains(sizes, len(raw)):
		return raw, nil
	case hexErr == nil:
		return nil, fmt.Errorf("its hex holds %d bytes, not %d", len(fromHex), sizes[0])
	case err == nil:
		return nil, fmt.Errorf("its base64 holds %d bytes, not %d", len(raw), sizes[0])
	}
	return nil, fmt.Errorf("it is neither base64 nor hex; give its %d bytes in one of them", sizes[0])
}

// decodeBase64 reads the standard or the URL alphabet, padded or not.
func decodeBase64(text string) ([]byte, error) {
	encoding := base64.StdEncoding
	if strings.ContainsAny(text, "-_") {
		encoding = base64.URLEncoding
	}
	if !strings.HasSuffix(text, "=") {
		encoding = encoding.WithPadding(base64.NoPadding)
	}
	return encoding.Strict().DecodeString(text)
}

// cutPrefixFold is [strings.CutPrefix] without regard to case.
func cutPrefixFold(text, prefix string) (rest string, found bool) {
	if len(text) < len(prefix) || !strings.EqualFold(text[:len(prefix)], prefix) {
		return text, false
	}
	return text[len(prefix):], true
}
