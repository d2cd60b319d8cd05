package chain

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"

	"github.com/ethereum/go-ethereum/rpc"
)

// Trouble says that the node gave no answer to rely on, or would not take a
// transaction. It proves nothing about an anchor: try again later.
type Trouble struct {
	// Message is safe to show to anyone. It quotes neither the node nor its URL.
	Message string
	// Cause is for whoever chose the node. Its URL, which may hold an API key, is
	// left out of this too.
	Cause error
}

func (t *Trouble) Error() string {
	if t.Cause != nil {
		return fmt.Sprintf("%s: %.300q", t.Message, t.Cause)
	}
	return t.Message
}

func (t *Trouble) Unwrap() error { return t.Cause }

func trouble(err error) error {
	if err == nil {
		return nil
	}
	if request, ok := errors.AsType[*url.Error](err); ok {
		return &Trouble{"the chain's node can't be reached", request.Err}
	}
	if reply, ok := errors.AsType[rpc.HTTPError](err); ok {
		// The body of an error page often repeats the URL.
		return &Trouble{Message: fmt.Sprintf("the chain's node answers with HTTP status %d", reply.StatusCode)}
	}
	if _, ok := errors.AsType[net.Error](err); ok {
		return &Trouble{"the chain's node can't be reached", err}
	}
	if says(err, "indexing is in progress") {
		return &Trouble{Message: "the chain's node is still indexing its transactions"}
	}
	if refusal, ok := errors.AsType[rpc.Error](err); ok {
		return &Trouble{fmt.Sprintf("the chain's node refuses with error %d", refusal.ErrorCode()), err}
	}
	return &Trouble{"the chain's node does not answer as an Ethereum node would", err}
}

// says reports whether a node's refusal holds one of the phrases. Nodes share
// one error code among most refusals, so only the words tell them apart.
func says(err error, phrases ...string) bool {
	refusal, ok := errors.AsType[rpc.Error](err)
	for _, phrase := range phrases {
		if ok && strings.Contains(strings.ToLower(refusal.Error()), phrase) {
			return true
		}
	}
	return false
}
