package client

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/Khan/genqlient/graphql"
)

const (
	// attemptTimeout is well above the 30 seconds that a server allows an operation by default.
	attemptTimeout = 5 * time.Minute
	maxReplyBytes  = 256 << 20
)

// Do runs any query or mutation, and decodes the reply's data into into, which may be nil. Numbers
// that land in an interface are [json.Number]. When a reply holds both data and errors, Do decodes
// the data and returns the first error.
func (c *Client) Do(ctx context.Context, query string, variables map[string]any, into any) error {
	// No document can write without this keyword. One that has it elsewhere only loses its retries.
	repeatable := !strings.Contains(query, "mutation")
	return transport{c, repeatable}.MakeRequest(ctx, &graphql.Request{Query: query, Variables: variables}, &graphql.Response{Data: into})
}

// A transport carries the generated operations.
type transport struct {
	*Client
	repeatable bool
}

func (t transport) MakeRequest(ctx context.Context, req *graphql.Request, resp *graphql.Response) error {
	if err := checkText(req.Variables); err != nil {
		return err
	}
	var body bytes.Buffer
	enc := json.NewEncoder(&body)
	enc.SetEscapeHTML(false)
	if err := enc.Encode(req); err != nil {
		return fmt.Errorf("encode the request: %w", err)
	}

	for retries, renewed := 0, false; ; {
		header, token, err := t.authorize(ctx)
		if err != nil {
			return err
		}
		err = t.post(ctx, header, body.Bytes(), resp.Data)
		e, ok := errors.AsType[*Error](err)
		if !ok {
			return err
		}
		if e.status == http.StatusUnauthorized && t.tokens != nil && !renewed {
			t.tokens.forget(token)
			renewed = true
			continue
		}
		if err := t.awaitRetry(ctx, e, retries, t.repeatable); err != nil {
			return err
		}
		retries++
	}
}

func (c *Client) post(ctx context.Context, header http.Header, body []byte, into any) error {
	header.Set("Content-Type", "application/json")
	r, err := c.send(ctx, http.MethodPost, "/graphql", header, body)
	if err != nil {
		return err
	}
	if r.status != http.StatusOK {
		return r.failure()
	}
	return r.decode(cmp.Or[any](into, new(json.RawMessage)))
}

// A reply is an HTTP response, read to its end.
type reply struct {
	url    string
	status int
	header http.Header
	body   []byte
}

// decode takes the members one by one, since keeping the data for later would mean parsing it twice.
func (r *reply) decode(into any) error {
	dec := json.NewDecoder(bytes.NewReader(r.body))
	dec.UseNumber()
	var refusals []wireError
	var ran bool
	var mismatch error
	token, err := dec.Token()
	for isObject := token == json.Delim('{'); isObject && err == nil && dec.More(); {
		switch token, err = dec.Token(); token {
		case "data":
			ran, mismatch = true, dec.Decode(into)
		case "errors":
			err = dec.Decode(&refusals)
		default:
			err = cmp.Or(err, dec.Decode(new(json.RawMessage)))
		}
	}
	end, _ := dec.Token()
	switch _, beyond := dec.Token(); {
	case !ran || err != nil || end != json.Delim('}') || !errors.Is(beyond, io.EOF):
		return r.failure()
	case mismatch != nil:
		return fmt.Errorf("decode the reply: %w", mismatch)
	case len(refusals) > 0:
		return r.stamp(refusals[0].toError())
	}
	return nil
}

func (c *Client) send(ctx context.Context, method, path string, header http.Header, body []byte) (*reply, error) {
	attempt, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	req, err := http.NewRequestWithContext(attempt, method, c.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	req.Header = header
	req.Header.Set("Accept", "application/json")
	resp, err := c.http.Do(req)
	if err != nil {
		return nil, c.unreachable(ctx, err)
	}
	defer resp.Body.Close()
	r := &reply{url: c.url + path, status: resp.StatusCode, header: resp.Header}
	if r.body, err = io.ReadAll(io.LimitReader(resp.Body, maxReplyBytes)); err != nil {
		return nil, c.unreachable(ctx, err)
	}
	return r, nil
}

func (c *Client) unreachable(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err
	}
	return &Error{Code: CodeUnavailable, cause: err, Message: fmt.Sprintf("no answer from %s (%v); check that the server is running there", c.url, err)}
}
