package rest

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"
)

func TestOnlyOneRequestWaitsForAServerThatHangs(t *testing.T) {
	arrived, answer := make(chan struct{}, 3), make(chan struct{})
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		arrived <- struct{}{}
		<-answer
	}))
	defer server.Close()
	web := NewClient(time.Second)
	get := func() error {
		_, err := Get(t.Context(), web, server.URL)
		return err
	}
	if err := get(); err == nil || errors.Is(err, errHung) {
		t.Fatalf("the first request got %v, want a timeout", err)
	}
	<-arrived

	web.Timeout = 0 // The probe now waits for as long as the test takes.
	probe := make(chan error)
	go func() { probe <- get() }()
	<-arrived
	if err := get(); !errors.Is(err, errHung) {
		t.Errorf("a request beside the probe got %v, want %v", err, errHung)
	}
	close(answer)
	if err := errors.Join(<-probe, get()); err != nil {
		t.Errorf("once the server answers again: %v", err)
	}
}
