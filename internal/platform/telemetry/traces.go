package telemetry

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	sdk "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
	"go.opentelemetry.io/otel/trace/noop"
)

// NewTracer returns a tracer that sends spans by OTLP over HTTP to the collector
// at endpoint, or to the one that OpenTelemetry's own variables name. With
// neither, it records nothing. Call flush before exiting.
func NewTracer(ctx context.Context, endpoint string) (tracer trace.Tracer, flush func(context.Context) error, err error) {
	var options []otlptracehttp.Option
	if endpoint != "" {
		collector, err := url.Parse(endpoint)
		if err != nil || collector.Host == "" {
			return nil, nil, errors.New("--otlp-url should read like http://localhost:4318")
		}
		if strings.Trim(collector.Path, "/") == "" {
			collector.Path = "/v1/traces"
		}
		options = append(options, otlptracehttp.WithEndpointURL(collector.String()))
	} else if os.Getenv("OTEL_EXPORTER_OTLP_ENDPOINT")+os.Getenv("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") == "" {
		return noop.Tracer{}, func(context.Context) error { return nil }, nil
	}
	exporter, err := otlptracehttp.New(ctx, options...)
	if err != nil {
		return nil, nil, fmt.Errorf("set up traces: %w", err)
	}
	service, err := resource.New(ctx, resource.WithAttributes(attribute.String("service.name", namespace)), resource.WithFromEnv())
	if err != nil {
		return nil, nil, fmt.Errorf("set up traces: %w", err)
	}
	provider := sdk.NewTracerProvider(sdk.WithBatcher(exporter), sdk.WithResource(service))
	return provider.Tracer(namespace), provider.Shutdown, nil
}
