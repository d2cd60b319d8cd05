package rest

import (
	"errors"
	"net/http"

	oryapi "github.com/ory/client-go"
)

// SDK returns Ory's general SDK, aimed at one API of one server.
func SDK(baseURL string, web *http.Client) *oryapi.APIClient {
	cfg := oryapi.NewConfiguration()
	cfg.Servers = oryapi.ServerConfigurations{{URL: baseURL}}
	cfg.HTTPClient = web
	return oryapi.NewAPIClient(cfg)
}

// A Request is a call that one of Ory's SDKs has built, and that answers with a T.
type Request[T any] interface {
	Execute() (T, *http.Response, error)
}

// Result sends a request for one value, which is not nil if the error is. A
// refusal is a [*StatusError].
func Result[T any](request Request[*T]) (*T, error) {
	value, resp, err := request.Execute() //nolint:bodyclose // The SDK has closed it.
	if err != nil {
		return nil, explain(resp, err)
	}
	if value == nil {
		return nil, errors.New("the reply is empty")
	}
	return value, nil
}

// List is like [Result], for a request that answers with a list.
func List[T any](request Request[[]T]) ([]T, error) {
	values, resp, err := request.Execute() //nolint:bodyclose // The SDK has closed it.
	return values, explain(resp, err)
}

// A Command is a [Request] that answers with nothing.
type Command interface {
	Execute() (*http.Response, error)
}

// Do is like [Result], for a command.
func Do(command Command) error {
	return explain(command.Execute()) //nolint:bodyclose // The SDK has closed it.
}

func explain(resp *http.Response, err error) error {
	var refusal interface{ Body() []byte }
	if resp != nil && resp.StatusCode >= http.StatusMultipleChoices && errors.As(err, &refusal) {
		return NewStatusError(resp.StatusCode, refusal.Body())
	}
	return err
}
