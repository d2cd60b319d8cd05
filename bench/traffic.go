package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// connections is how many requests are under way at once.
const connections = 16

// A call is a GraphQL request, written out beforehand so that sending it takes
// next to nothing from the cores that the servers run on.
type call struct {
	host  string
	wire  []byte
	check func(reply []byte) error
}

func newCall(url, token, query string, variables map[string]any, check func([]byte) error) call {
	host := strings.TrimPrefix(url, "http://")
	body, _ := json.Marshal(map[string]any{"query": query, "variables": variables}) // It holds only strings.
	return call{host, fmt.Appendf(nil,
		"POST /graphql HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s",
		host, token, len(body), body), check}
}

// throughput repeats the calls for a while, and returns how many were answered a second.
// The calls are dealt out among the connections, so that none runs beside itself.
func throughput(ctx context.Context, calls []call, period time.Duration) (float64, error) {
	group, ctx := errgroup.WithContext(ctx)
	var answered atomic.Int64
	began, hands := time.Now(), make([][]call, min(connections, len(calls)))
	for i, c := range calls {
		hands[i%len(hands)] = append(hands[i%len(hands)], c)
	}
	for _, hand := range hands {
		group.Go(func() error {
			n, err := repeat(ctx, hand, began.Add(period))
			answered.Add(int64(n))
			return err
		})
	}
	err := group.Wait()
	return float64(answered.Load()) / time.Since(began).Seconds(), err
}

func repeat(ctx context.Context, calls []call, until time.Time) (n int, err error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", calls[0].host)
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	replies, reply := bufio.NewReaderSize(conn, 64<<10), new(bytes.Buffer)
	for ; err == nil && time.Now().Before(until); n++ {
		err = calls[n%len(calls)].send(conn, replies, reply)
	}
	return n, err
}

func (c call) send(conn net.Conn, replies *bufio.Reader, reply *bytes.Buffer) error {
	if _, err := conn.Write(c.wire); err != nil {
		return err
	}
	response, err := http.ReadResponse(replies, nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	reply.Reset()
	if _, err := reply.ReadFrom(response.Body); err != nil {
		return err
	}
	if err := c.check(reply.Bytes()); err != nil {
		return fmt.Errorf("%w: %.300s", err, reply)
	}
	return nil
}
