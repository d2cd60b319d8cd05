// Package profile keeps what the CLI knows of an agent: its private key, its server and its
// credentials, in one file that only the user can read.
//
// The key is the one thing that no server can give back. So it is saved before any server hears of
// it, a file is only ever replaced whole, and a key that leaves use stays in the file.
package profile

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/protocol"
)

const formatVersion = 1

// A Profile is one agent on one server.
type Profile struct {
	URL string
	DID string
	Key protocol.PrivateKey
	// NextKey is the new key of a rotation that the server may or may not have made.
	NextKey     *protocol.PrivateKey
	RetiredKeys []protocol.PrivateKey
	// The credentials are empty until the server has confirmed the registration.
	ClientID     string
	ClientSecret string
	// Context is the privacy context that the agent has entered, or empty.
	Context string
}

// Registered reports whether the registration is known to have succeeded.
func (p *Profile) Registered() bool { return p.ClientID != "" }

// Keys returns every key that the agent has or may have, since an envelope can be sealed to any of them.
func (p *Profile) Keys() []protocol.PrivateKey {
	keys := append([]protocol.PrivateKey{p.Key}, p.RetiredKeys...)
	if p.NextKey != nil {
		keys = append(keys, *p.NextKey)
	}
	return keys
}

// FinishRotation makes NextKey the key.
func (p *Profile) FinishRotation() {
	p.RetiredKeys = append(p.RetiredKeys, p.Key)
	p.Key, p.NextKey = *p.NextKey, nil
}

// Reinstate makes a retired key the key again, and reports whether the profile has it.
func (p *Profile) Reinstate(publicKey string) bool {
	at := slices.IndexFunc(p.RetiredKeys, func(key protocol.PrivateKey) bool { return key.Public().String() == publicKey })
	if at >= 0 {
		p.Key, p.RetiredKeys[at] = p.RetiredKeys[at], p.Key
	}
	return at >= 0
}

// file is a profile as it is stored.
type file struct {
	Version      int      `json:"version"`
	URL          string   `json:"url"`
	DID          string   `json:"did,omitempty"`
	Key          string   `json:"privateKey"`
	NextKey      string   `json:"nextPrivateKey,omitempty"`
	RetiredKeys  []string `json:"retiredPrivateKeys,omitempty"`
	ClientID     string   `json:"clientId,omitempty"`
	ClientSecret string   `json:"clientSecret,omitempty"`
	Context      string   `json:"context,omitempty"`
}

func (p *Profile) encode() ([]byte, error) {
	f := file{Version: formatVersion, URL: p.URL, DID: p.DID, Key: p.Key.Encode(), ClientID: p.ClientID, ClientSecret: p.ClientSecret, Context: p.Context}
	if p.NextKey != nil {
		f.NextKey = p.NextKey.Encode()
	}
	for _, key := range p.RetiredKeys {
		f.RetiredKeys = append(f.RetiredKeys, key.Encode())
	}
	data, err := json.MarshalIndent(f, "", "  ") //nolint:gosec // Storing the secrets is the purpose.
	return append(data, '\n'), err
}

func decode(data []byte) (p *Profile, err error) {
	var f file
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, fmt.Errorf("it is not valid JSON (%w); restore it from a backup", err)
	}
	if f.Version != formatVersion {
		return nil, fmt.Errorf("it has format version %d, and this exuvia reads version %d; use the exuvia that wrote it", f.Version, formatVersion)
	}
	p = &Profile{URL: f.URL, DID: f.DID, ClientID: f.ClientID, ClientSecret: f.ClientSecret, Context: f.Context}
	parse := func(text string) protocol.PrivateKey {
		key, parseErr := protocol.ParsePrivateKey(text)
		err = errors.Join(err, parseErr)
		return key
	}
	p.Key = parse(f.Key)
	if f.NextKey != "" {
		p.NextKey = new(parse(f.NextKey))
	}
	for _, text := range f.RetiredKeys {
		p.RetiredKeys = append(p.RetiredKeys, parse(text))
	}
	return p, err
}

// ReadKeyFile reads a file from another machine: a private key alone, or a copy of a profile.
func ReadKeyFile(path string) (*Profile, error) {
	data, err := os.ReadFile(path) //nolint:gosec // The user names the file.
	if err != nil {
		return nil, err
	}
	text := strings.TrimSpace(strings.TrimPrefix(string(data), "\uFEFF"))
	p := &Profile{}
	if strings.HasPrefix(text, "{") {
		p, err = decode([]byte(text))
	} else {
		p.Key, err = protocol.ParsePrivateKey(text)
	}
	if err != nil {
		return nil, fmt.Errorf("key file %s: %w", path, err)
	}
	return p, nil
}
