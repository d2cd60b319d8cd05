package telemetry

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"
)

// SQLTracer counts statements, and gives a span to each one that a traced
// request or job makes. A span holds the SQL but never its parameters.
type SQLTracer struct {
	Metrics *Metrics
	Tracer  trace.Tracer
}

// TraceQueryStart implements [pgx.QueryTracer].
func (t SQLTracer) TraceQueryStart(ctx context.Context, _ *pgx.Conn, data pgx.TraceQueryStartData) context.Context {
	t.Metrics.Statements.Inc()
	return t.start(ctx, data.SQL)
}

// TraceQueryEnd implements [pgx.QueryTracer].
func (t SQLTracer) TraceQueryEnd(ctx context.Context, _ *pgx.Conn, data pgx.TraceQueryEndData) {
	end(ctx, data.Err)
}

// TraceBatchStart implements [pgx.BatchTracer].
func (t SQLTracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, data pgx.TraceBatchStartData) context.Context {
	statements := make([]string, data.Batch.Len())
	for i, queued := range data.Batch.QueuedQueries {
		statements[i] = queued.SQL
	}
	return t.start(ctx, statements...)
}

// TraceBatchQuery implements [pgx.BatchTracer].
func (t SQLTracer) TraceBatchQuery(context.Context, *pgx.Conn, pgx.TraceBatchQueryData) {
	t.Metrics.Statements.Inc()
}

// TraceBatchEnd implements [pgx.BatchTracer].
func (t SQLTracer) TraceBatchEnd(ctx context.Context, _ *pgx.Conn, data pgx.TraceBatchEndData) {
	end(ctx, data.Err)
}

type sqlSpanKey struct{}

func (t SQLTracer) start(ctx context.Context, statements ...string) context.Context {
	if !trace.SpanFromContext(ctx).IsRecording() {
		return ctx
	}
	_, span := t.Tracer.Start(ctx, "postgresql", trace.WithSpanKind(trace.SpanKindClient),
		trace.WithAttributes(attribute.String("db.system.name", "postgresql"), attribute.String("db.query.text", strings.Join(statements, "; "))))
	return context.WithValue(ctx, sqlSpanKey{}, span)
}

func end(ctx context.Context, err error) {
	if span, ok := ctx.Value(sqlSpanKey{}).(trace.Span); ok {
		if err != nil {
			span.SetStatus(codes.Error, "the statement failed")
		}
		span.End()
	}
}
