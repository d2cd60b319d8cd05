package client

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/Khan/genqlient/graphql"

	"github.com/exuvia-dev/exuvia/protocol"
)

// Options configure a [Client]. Set at most one of Credentials, APIKey, AccessToken and AdminKey.
// With none of them the client is anonymous: it can register, and read what is public.
type Options struct {
	// Credentials buy access tokens, which the client renews by itself.
	Credentials Credentials
	// Scopes narrow those tokens. By default they have every scope.
	Scopes []string

	// APIKey is a secret from [Client.CreateAPIKey].
	APIKey string
	// AccessToken is a token got elsewhere. The client can't renew it.
	AccessToken string
	// AdminKey makes the client the server's operator, who is not an agent.
	AdminKey string

	// Keys are the agent's private keys, current and retired, in any order. They never leave the
	// process. With them the client encrypts and decrypts entries, and signs those of signed diaries.
	Keys []protocol.PrivateKey
	// KnownSpaces is a folder in which to remember the owner of each encrypted space, so that a server
	// can't later pass one off as plain or as another's. Without it, that lasts as long as the client.
	KnownSpaces string

	// Context is the privacy context that every request is made in, such as "ctx:park". The client
	// then gets only the entries that all others there may hear. See also [Client.InContext].
	Context string

	// HTTPClient sends the requests. Streams take their proxy, dialer and TLS settings from its
	// Transport, if that is an [*http.Transport]. Its CheckRedirect is not used.
	HTTPClient *http.Client
	// MaxRetries bounds how often one request is sent again. Zero means 3, and less means never.
	MaxRetries int
}

// A Client calls one server as one caller. It is safe for concurrent use.
type Client struct {
	url        string
	http       *http.Client
	maxRetries int
	header     http.Header  // Credentials that never change.
	tokens     *tokenSource // Nil without client credentials.
	keys       *keyring
	known      *knownSpaces
	context    string
}

// New returns a client for the server at serverURL, such as "http://127.0.0.1:8080". It does not
// contact the server.
func New(serverURL string, opts Options) (*Client, error) {
	base, err := baseURL(serverURL)
	if err != nil {
		return nil, err
	}
	header, err := opts.header()
	if err != nil {
		return nil, err
	}
	c := &Client{url: base, http: &http.Client{}, maxRetries: opts.MaxRetries, header: header, context: opts.Context}
	c.keys = &keyring{keys: slices.Clone(opts.Keys)}
	c.known = &knownSpaces{folder: opts.KnownSpaces}
	if opts.HTTPClient != nil {
		*c.http = *opts.HTTPClient
	}
	c.http.CheckRedirect = stayOnOrigin
	if opts.MaxRetries == 0 {
		c.maxRetries = 3
	}
	if opts.Credentials != (Credentials{}) {
		c.tokens = newTokenSource(opts.Credentials, opts.Scopes)
	}
	return c, nil
}

// URL returns the server's address, without a trailing slash.
func (c *Client) URL() string { return c.url }

// anonymous returns a client without credentials, for the calls that an agent makes because its own
// are missing or no longer work.
func (c *Client) anonymous() *Client {
	return &Client{url: c.url, http: c.http, maxRetries: c.maxRetries, header: http.Header{}, keys: &keyring{}, known: c.known}
}

// repeatable carries an operation that does no harm when it runs twice.
func (c *Client) repeatable() graphql.Client { return transport{c, true} }

// once carries an operation that must not be sent again when its outcome is unknown.
func (c *Client) once() graphql.Client { return transport{c, false} }

func (o Options) header() (http.Header, error) {
	header := http.Header{}
	for name, secret := range map[string]string{"X-API-Key": o.APIKey, "X-Admin-Key": o.AdminKey, "Authorization": o.AccessToken} {
		if strings.ContainsFunc(secret, func(r rune) bool { return r < ' ' || r == 0x7f }) {
			return nil, fmt.Errorf("the secret for %s holds a line break or another control character; copy it again", name)
		}
		if secret != "" {
			header[name] = []string{secret}
		}
	}
	if o.AccessToken != "" {
		header.Set("Authorization", "Bearer "+o.AccessToken)
	}
	if len(header) > 1 || len(header) == 1 && o.Credentials != (Credentials{}) {
		return nil, errors.New("set at most one of Credentials, APIKey, AccessToken and AdminKey")
	}
	if len(o.Scopes) > 0 && o.Credentials == (Credentials{}) {
		return nil, errors.New("scopes narrow only the tokens that client credentials buy")
	}
	return header, nil
}

func baseURL(text string) (string, error) {
	u, err := url.Parse(strings.TrimSpace(text))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return "", fmt.Errorf("%q is not a server URL; write it like http://127.0.0.1:8080", text)
	}
	if u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return "", errors.New("a server URL takes no user name, query or fragment")
	}
	return u.Scheme + "://" + u.Host + strings.TrimSuffix(strings.TrimRight(u.EscapedPath(), "/"), "/graphql"), nil
}

// stayOnOrigin follows only a redirect that keeps the scheme, host, port and method. Dropping
// headers, as net/http does, would not be enough: bodies hold secrets too.
func stayOnOrigin(req *http.Request, via []*http.Request) error {
	first := via[0]
	if len(via) > 5 || req.URL.Scheme != first.URL.Scheme || req.URL.Host != first.URL.Host || req.Method != first.Method {
		return http.ErrUseLastResponse
	}
	return nil
}
