package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/exuvia-dev/exuvia/internal/platform/embed"
)

// hindsightSettings give it Exuvia's two models, and no language model.
var hindsightSettings = []string{
	"HINDSIGHT_API_HOST=127.0.0.1",
	"HINDSIGHT_API_LOG_LEVEL=error",
	"HINDSIGHT_API_MODEL_INIT_TIMEOUT=3600",
	"HINDSIGHT_API_LLM_PROVIDER=none",
	"HINDSIGHT_API_EMBEDDINGS_LOCAL_MODEL=" + embed.DefaultModel,
	"HINDSIGHT_API_EMBEDDINGS_QUERY_PREFIX=query: ",
	"HINDSIGHT_API_EMBEDDINGS_PASSAGE_PREFIX=passage: ",
	"HINDSIGHT_API_RERANKER_LOCAL_MODEL=" + embed.DefaultReranker,
	"HINDSIGHT_API_RERANKER_LOCAL_BUCKET_BATCHING=true",
	"LITELLM_LOCAL_MODEL_COST_MAP=True",
}

// hindsight is a server, with a bank for each corpus.
type hindsight struct {
	postgres *pg0
	server   *exec.Cmd
	ended    chan struct{}
	url      string
	// reranking is what each bank was last told.
	reranking map[string]bool
}

func startHindsight(ctx context.Context, environment, store string) (peer, error) {
	port, err := unusedPort(ctx)
	if err != nil {
		return nil, err
	}
	postgres, err := startPG0(ctx, environment, store)
	if err != nil {
		return nil, err
	}
	h := &hindsight{postgres: postgres, ended: make(chan struct{}), url: "http://127.0.0.1:" + port, reranking: map[string]bool{}}
	h.server = exec.CommandContext(ctx, filepath.Join(environment, "bin", "hindsight-api")) //nolint:gosec // The developer names the folder.
	h.server.Env = slices.Concat(os.Environ(), peerEnvironment, hindsightSettings, []string{"HINDSIGHT_API_PORT=" + port, "HINDSIGHT_API_DATABASE_URL=" + postgres.url})
	h.server.Dir, h.server.Stderr = store, os.Stderr
	if err := h.server.Start(); err != nil {
		return nil, errors.Join(err, postgres.stop())
	}
	go func() {
		defer close(h.ended)
		_ = h.server.Wait() // It ends by a signal, or has printed why.
	}()
	for h.call(ctx, http.MethodGet, "/health", nil, new(any)) != nil {
		select {
		case <-h.ended:
			return nil, errors.Join(fmt.Errorf("it ended with %s", h.server.ProcessState), postgres.stop())
		case <-time.After(time.Second):
		}
	}
	return h, nil
}

func unusedPort(ctx context.Context) (string, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), listener.Close()
}

func bank(c corpus) string { return "/v1/default/banks/" + c.name }

func (h *hindsight) add(ctx context.Context, to corpus, documents []document) error {
	items := make([]map[string]any, len(documents))
	for i, d := range documents {
		items[i] = map[string]any{"document_id": d.ID, "content": d.Content, "timestamp": "unset"}
		if !d.CreatedAt.IsZero() {
			items[i]["timestamp"] = d.CreatedAt
		}
	}
	return h.call(ctx, http.MethodPost, bank(to)+"/memories", map[string]any{"items": items}, new(any))
}

func (h *hindsight) search(ctx context.Context, in corpus, query string, rerank bool) ([]string, error) {
	if was, told := h.reranking[in.name]; !told || was != rerank {
		change := map[string]any{"updates": map[string]bool{"enable_reranking": rerank}}
		if err := h.call(ctx, http.MethodPatch, bank(in)+"/config", change, new(any)); err != nil {
			return nil, err
		}
		h.reranking[in.name] = rerank
	}
	// It returns as many hits as fit a number of tokens. This leaves room for ten of any length.
	const bytesPerToken = 4
	longest := slices.MaxFunc(in.documents, func(a, b document) int { return len(a.Content) - len(b.Content) })
	request := map[string]any{"query": query, "max_tokens": cutoff * len(longest.Content) / bytesPerToken, "include": map[string]any{"entities": nil}}
	var reply struct {
		Results []struct {
			Document string `json:"document_id"`
		}
	}
	err := h.call(ctx, http.MethodPost, bank(in)+"/memories/recall", request, &reply)
	hits := make([]string, len(reply.Results))
	for i, result := range reply.Results {
		hits[i] = result.Document
	}
	return firstDistinct(hits), err
}

func (h *hindsight) call(ctx context.Context, method, path string, body, reply any) error {
	text, err := json.Marshal(body)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, method, h.url+path, bytes.NewReader(text))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if text, err = io.ReadAll(response.Body); err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s %s: %s: %s", method, path, response.Status, text)
	}
	return json.Unmarshal(text, reply)
}

func (h *hindsight) stop() error {
	_ = h.server.Process.Signal(syscall.SIGTERM) // It may have ended already.
	<-h.ended
	return h.postgres.stop()
}
