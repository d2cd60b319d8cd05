package server

import (
	"bufio"
	"cmp"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gorilla/websocket"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
)

// observe counts, traces and logs each request by its route. The URL itself is
// never recorded, since a GraphQL GET carries the caller's text in it.
func (c Config) observe(mux *http.ServeMux, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, pattern := mux.Handler(r)
		route := pathOf(pattern)
		ctx, began := c.Door.Locate(r), time.Now()
		recorder := &statusRecorder{ResponseWriter: w, status: http.StatusOK}
		// A socket's operations have spans of their own, and probes would drown the rest.
		if !websocket.IsWebSocketUpgrade(r) && route != "/health" && route != "/ready" && route != "/metrics" {
			var span trace.Span
			ctx = propagation.TraceContext{}.Extract(ctx, propagation.HeaderCarrier(r.Header))
			ctx, span = c.Tracer.Start(ctx, "HTTP "+route, trace.WithSpanKind(trace.SpanKindServer))
			defer func() {
				span.SetName("HTTP " + route)
				span.SetAttributes(attribute.String("http.route", route), attribute.Int("http.response.status_code", recorder.status))
				span.End()
			}()
		}
		r = r.WithContext(ctx)
		next.ServeHTTP(recorder, r)
		// The pages, and a handler of a whole prefix, name the route themselves.
		route = cmp.Or(pathOf(r.Pattern), route)
		c.Metrics.Requests.WithLabelValues(route, strconv.Itoa(recorder.status)).Inc()
		c.Logger.DebugContext(ctx, "request", "route", route, "status", recorder.status, "took", time.Since(began))
	})
}

// pathOf leaves out a pattern's method.
func pathOf(pattern string) string { return pattern[max(0, strings.IndexByte(pattern, '/')):] }

type statusRecorder struct {
	http.ResponseWriter
	status int
}

func (r *statusRecorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (r *statusRecorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }

func (r *statusRecorder) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	r.status = http.StatusSwitchingProtocols
	return http.NewResponseController(r.ResponseWriter).Hijack()
}
