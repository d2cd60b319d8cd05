// Package telemetry is how an operator sees the server: metrics, traces and
// logs. None of the three ever holds a secret, an entry's text or a query's.
package telemetry

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

const (
	namespace     = "exuvia"
	scrapeTimeout = 3 * time.Second
)

// Metrics are one server's. Every label comes from a fixed set.
type Metrics struct {
	Registry *prometheus.Registry

	Requests          *prometheus.CounterVec
	OperationSeconds  *prometheus.HistogramVec
	Refusals          *prometheus.CounterVec
	Subscriptions     prometheus.Gauge
	Statements        prometheus.Counter
	Jobs              *prometheus.CounterVec
	Embeddings        prometheus.Counter
	EmbeddingsSkipped prometheus.Counter
	ModelReady        prometheus.Gauge
	TableSearches     prometheus.Counter
}

// NewMetrics returns metrics in a registry of their own.
func NewMetrics() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	factory := promauto.With(registry)
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return factory.NewCounterVec(prometheus.CounterOpts{Namespace: namespace, Name: name, Help: help}, labels)
	}
	gauge := func(name, help string) prometheus.Gauge {
		return factory.NewGauge(prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help})
	}
	return &Metrics{
		Registry: registry,
		Requests: counter("http_requests_total", "HTTP requests, by route and status.", "route", "status"),
		OperationSeconds: factory.NewHistogramVec(prometheus.HistogramOpts{
			Namespace: namespace, Name: "graphql_operation_seconds", Help: "Time for a query or mutation, by its first field.",
			Buckets: prometheus.ExponentialBucketsRange(0.001, 30, 14),
		}, []string{"field"}),
		Refusals:          counter("refusals_total", "Errors sent to callers, by code and reason.", "code", "reason"),
		Subscriptions:     gauge("subscriptions", "Open subscriptions."),
		Statements:        counter("sql_statements_total", "Statements sent to PostgreSQL.").WithLabelValues(),
		Jobs:              counter("jobs_total", "Background jobs run, by kind and outcome.", "kind", "outcome"),
		Embeddings:        counter("embeddings_total", "Entries embedded.").WithLabelValues(),
		EmbeddingsSkipped: counter("embeddings_skipped_total", "Entries not embedded because their diary is private.").WithLabelValues(),
		ModelReady:        gauge("embedding_model_ready", "1 while the embedding model is loaded, and 0 while it is not."),
		TableSearches:     counter("table_searches_total", "Searches that read the index from PostgreSQL, for want of a copy in memory.").WithLabelValues(),
	}
}

// Poll adds a gauge that is read from another server at each scrape. While that
// server is down the gauge is absent, and the rest of the scrape still works.
func (m *Metrics) Poll(name, help string, labels prometheus.Labels, read func(context.Context) (float64, error)) {
	m.Registry.MustRegister(polled{prometheus.NewDesc(namespace+"_"+name, help, nil, labels), read})
}

type polled struct {
	description *prometheus.Desc
	read        func(context.Context) (float64, error)
}

func (p polled) Describe(out chan<- *prometheus.Desc) { out <- p.description }

func (p polled) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	if value, err := p.read(ctx); err == nil {
		out <- prometheus.MustNewConstMetric(p.description, prometheus.GaugeValue, value)
	}
}
