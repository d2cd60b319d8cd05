package events

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/redis/go-redis/v9"
)

const (
	channel = "exuvia:wake"
	// silence is how long Redis may say nothing before it is asked whether it
	// is still there.
	silence = 10 * time.Second
)

// everyone is the topic that wakes all streams.
var everyone = uuid.Nil

// hub wakes streams. A needless wake-up costs one query and a lost one delays
// an event, so every doubt ends in waking everyone.
type hub struct {
	id     uuid.UUID
	logger *slog.Logger
	due    chan struct{}
	// These stand for a Redis client, whose type would cost every package that
	// holds a [Log] some 10 MB of generic code to compile.
	send      func(ctx context.Context, message []byte) error
	subscribe func(ctx context.Context) subscription

	mu      sync.Mutex
	streams map[uuid.UUID]map[chan struct{}]bool
	unsent  map[uuid.UUID]bool
}

// subscription is a [redis.PubSub].
type subscription interface {
	ReceiveTimeout(ctx context.Context, timeout time.Duration) (any, error)
	Ping(ctx context.Context, payload ...string) error
	Close() error
}

func newHub(rdb *redis.Client, logger *slog.Logger) *hub {
	return &hub{
		id:        uuid.New(),
		send:      func(ctx context.Context, message []byte) error { return rdb.Publish(ctx, channel, message).Err() },
		subscribe: func(ctx context.Context) subscription { return rdb.Subscribe(ctx, channel) },
		logger:    logger,
		due:       make(chan struct{}, 1),
		streams:   map[uuid.UUID]map[chan struct{}]bool{},
		unsent:    map[uuid.UUID]bool{},
	}
}

func (h *hub) join(topic uuid.UUID) (woken <-chan struct{}, leave func()) {
	wake := make(chan struct{}, 1)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.streams[topic] == nil {
		h.streams[topic] = map[chan struct{}]bool{}
	}
	h.streams[topic][wake] = true
	return wake, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if delete(h.streams[topic], wake); len(h.streams[topic]) == 0 {
			delete(h.streams, topic)
		}
	}
}

// announce wakes this replica's streams now, and the others' without making the
// caller wait for Redis.
func (h *hub) announce(topics []uuid.UUID) {
	h.mu.Lock()
	for _, topic := range topics {
		h.unsent[topic] = true
	}
	h.mu.Unlock()
	signal(h.due)
	for _, topic := range topics {
		h.wake(topic)
	}
}

func (h *hub) wake(topic uuid.UUID) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for wake := range h.streams[topic] {
		signal(wake)
	}
	if topic == everyone {
		for _, streams := range h.streams {
			for wake := range streams {
				signal(wake)
			}
		}
	}
}

func (h *hub) run(ctx context.Context) {
	var tasks sync.WaitGroup
	defer tasks.Wait()
	tasks.Go(func() { h.publish(ctx) })
	for {
		err := h.receive(ctx)
		if ctx.Err() != nil {
			return
		}
		// Without Redis, streams poll at the pace of this loop.
		h.logger.WarnContext(ctx, "Redis is unreachable, so subscriptions poll", "error", err)
		h.wake(everyone)
		pause(ctx, retryPause)
	}
}

// publish sends messages that hold this hub's id and then the topics.
func (h *hub) publish(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-h.due:
		case <-ctx.Done():
		}
		h.mu.Lock()
		message := slices.Clone(h.id[:])
		for topic := range h.unsent {
			message = append(message, topic[:]...)
		}
		clear(h.unsent)
		h.mu.Unlock()
		// The last announcements of a replica that shuts down still go out.
		if len(message) > len(h.id) && h.send(context.WithoutCancel(ctx), message) != nil {
			pause(ctx, retryPause)
			h.announce([]uuid.UUID{everyone})
		}
	}
}

func (h *hub) receive(ctx context.Context) error {
	subscription := h.subscribe(ctx)
	defer subscription.Close()
	defer context.AfterFunc(ctx, func() { _ = subscription.Close() })()
	for pinged := false; ; {
		received, err := subscription.ReceiveTimeout(ctx, silence)
		timeout, ok := errors.AsType[net.Error](err)
		if pinged = !pinged && ok && timeout.Timeout(); pinged {
			err = subscription.Ping(ctx)
		}
		if err != nil {
			return err
		}
		switch received := received.(type) {
		case *redis.Subscription:
			h.wake(everyone)
		case *redis.Message:
			h.deliver([]byte(received.Payload))
		}
	}
}

func (h *hub) deliver(message []byte) {
	const size = len(uuid.UUID{})
	if len(message) < size || len(message)%size != 0 || bytes.HasPrefix(message, h.id[:]) {
		return
	}
	for topic := range slices.Chunk(message[size:], size) {
		h.wake(uuid.UUID(topic))
	}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
