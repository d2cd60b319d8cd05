package events

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"math"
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

// unknown is the topic that stands for announcements which may have been lost.
var unknown = uuid.Nil

// A sleeper is a stream, as the hub knows it.
type sleeper interface {
	// wake has it read the log, unless it has passed that position already.
	wake(position int64)
}

// hub wakes streams. A lost wake-up delays an event, so every doubt ends in a
// review of the log.
type hub struct {
	id     uuid.UUID
	logger *slog.Logger
	due    chan struct{}
	// doubt asks for a review.
	doubt chan struct{}
	// These stand for a Redis client, whose type would cost every package that
	// holds a [Log] some 10 MB of generic code to compile.
	send      func(ctx context.Context, message []byte) error
	subscribe func(ctx context.Context) subscription

	mu      sync.Mutex
	streams map[uuid.UUID]map[sleeper]bool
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
		doubt:     make(chan struct{}, 1),
		streams:   map[uuid.UUID]map[sleeper]bool{},
		unsent:    map[uuid.UUID]bool{},
	}
}

func (h *hub) join(topic uuid.UUID, stream sleeper) (leave func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.streams[topic] == nil {
		h.streams[topic] = map[sleeper]bool{}
	}
	h.streams[topic][stream] = true
	return func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if delete(h.streams[topic], stream); len(h.streams[topic]) == 0 {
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
		h.wake(topic, math.MaxInt64)
	}
}

func (h *hub) wake(topic uuid.UUID, position int64) {
	if topic == unknown {
		signal(h.doubt)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for stream := range h.streams[topic] {
		stream.wake(position)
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
		// Without Redis, the log is reviewed at the pace of this loop.
		h.logger.WarnContext(ctx, "Redis is unreachable, so subscriptions poll", "error", err)
		signal(h.doubt)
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
			h.announce([]uuid.UUID{unknown})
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
			signal(h.doubt)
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
		h.wake(uuid.UUID(topic), math.MaxInt64)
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
