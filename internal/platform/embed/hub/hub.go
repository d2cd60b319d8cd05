// Package hub downloads a model's files from huggingface.co.
//
// It follows the variables of Hugging Face's own clients: HF_ENDPOINT names a
// mirror, HF_TOKEN opens private models, HF_HUB_OFFLINE forbids all requests,
// and HF_HUB_DOWNLOAD_TIMEOUT is the number of seconds that one may stall.
package hub

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Snapshot is a model as of one commit.
type Snapshot struct {
	// Files lists the model's files, as paths with slashes.
	Files []string

	model, commit string
}

// Find looks up a model ("owner/name") at a branch, tag or commit.
func Find(ctx context.Context, model, revision string) (*Snapshot, error) {
	var reply strings.Builder
	if err := get(ctx, &reply, "api/models", model, "revision", revision); err != nil {
		return nil, err
	}
	var info struct {
		SHA      string
		Siblings []struct{ RFilename string }
	}
	if err := json.Unmarshal([]byte(reply.String()), &info); err != nil {
		return nil, fmt.Errorf("read the hub's list of files: %w", err)
	}
	s := &Snapshot{model: model, commit: cmp.Or(info.SHA, revision)}
	for _, file := range info.Siblings {
		s.Files = append(s.Files, file.RFilename)
	}
	return s, nil
}

// Download writes one of the files to the same path under root.
func (s *Snapshot) Download(ctx context.Context, file string, root *os.Root) error {
	if err := root.MkdirAll(path.Dir(file), 0o700); err != nil {
		return err
	}
	f, err := root.Create(file)
	if err != nil {
		return err
	}
	return errors.Join(get(ctx, f, s.model, "resolve", s.commit, file), f.Close())
}

func get(ctx context.Context, w io.Writer, elements ...string) error {
	if slices.Contains([]string{"1", "true", "yes", "on"}, strings.ToLower(os.Getenv("HF_HUB_OFFLINE"))) {
		return errors.New("HF_HUB_OFFLINE forbids the download")
	}
	endpoint, err := url.Parse(cmp.Or(os.Getenv("HF_ENDPOINT"), "https://huggingface.co"))
	if err != nil {
		return errors.New("HF_ENDPOINT is not a URL")
	}
	address := endpoint.JoinPath(elements...)

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	patience := stallTimeout()
	watchdog := time.AfterFunc(patience, func() { cancel(fmt.Errorf("no data came for %v", patience)) })
	defer watchdog.Stop()

	if err := copyBody(ctx, address, writerFunc(func(p []byte) (int, error) {
		watchdog.Reset(patience)
		return w.Write(p)
	})); err != nil {
		return fmt.Errorf("download %s: %w", address.Redacted(), err)
	}
	return nil
}

func copyBody(ctx context.Context, address *url.URL, w io.Writer) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil) //nolint:gosec // Only the operator chooses the hub.
	if err != nil {
		return err
	}
	// The client drops this header when it is redirected to another domain.
	if token := os.Getenv("HF_TOKEN"); token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := http.DefaultClient.Do(request) //nolint:gosec // Only the operator chooses the hub.
	if failure, ok := errors.AsType[*url.Error](err); ok {
		// The rest would repeat the address, or show a redirect's signed one.
		return failure.Err
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	switch response.StatusCode {
	case http.StatusOK:
		_, err := io.Copy(w, response.Body)
		return err
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound:
		return fmt.Errorf("%s: check the model's name, and set HF_TOKEN if it is private", response.Status)
	default:
		return errors.New(response.Status)
	}
}

func stallTimeout() time.Duration {
	if seconds, err := strconv.ParseInt(os.Getenv("HF_HUB_DOWNLOAD_TIMEOUT"), 10, 32); err == nil && seconds > 0 {
		return time.Duration(seconds) * time.Second
	}
	return time.Minute
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
