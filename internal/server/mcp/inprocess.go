package mcp

import (
	"bytes"
	"io"
	"net/http"
)

// inProcess hands the client's requests straight to the GraphQL handler. They run
// in the context of the request that caused them, and so keep its sender's
// address, its trace and its end.
type inProcess struct {
	handler http.Handler
	cause   *http.Request
}

func (p inProcess) RoundTrip(r *http.Request) (*http.Response, error) {
	defer r.Body.Close()
	received := r.WithContext(p.cause.Context())
	received.Header = http.Header{}
	for name, values := range r.Header {
		received.Header[http.CanonicalHeaderKey(name)] = values // As a network would have done.
	}
	reply := &recording{header: http.Header{}, status: http.StatusOK}
	p.handler.ServeHTTP(reply, received)
	return &http.Response{StatusCode: reply.status, Header: reply.header, Body: io.NopCloser(&reply.Buffer), Request: r}, nil
}

type recording struct {
	bytes.Buffer
	header http.Header
	status int
}

func (r *recording) Header() http.Header    { return r.header }
func (r *recording) WriteHeader(status int) { r.status = status }
