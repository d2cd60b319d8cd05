package index

import (
	"container/list"
	"context"
	"sync"
	"time"

	"github.com/google/uuid"
)

const (
	// lifetime ends every copy, used or not. That frees an idle server's memory, and
	// bounds how long the remains of a deleted entry lie in it.
	lifetime = 15 * time.Minute
	// tenure is how long after its last use a copy can't be pushed out. Without it, more
	// diaries than fit would take turns to be fetched, which costs more than reading the tables.
	tenure = time.Minute
)

// A Cache holds copies of diaries' indexes, up to a number of bytes.
type Cache struct {
	limit int64
	// fetching is held by the one fetch that may run in the background.
	fetching sync.Mutex

	mu     sync.Mutex
	used   int64
	leases map[copyKey]*lease
	// byUse lists the leases, the least recently used first.
	byUse list.List
}

// A lease is a diary's room in the cache.
type lease struct {
	key copyKey
	// held is nil for a diary that proved larger than its room. It then needs that much to come back.
	held         *diaryCopy
	bytes, needs int64
	lastUse      time.Time
	place        *list.Element
	expiry       *time.Timer
}

// NewCache returns an empty cache, or nil if it could hold nothing.
func NewCache(bytes int) *Cache {
	if bytes <= 0 {
		return nil
	}
	return &Cache{limit: int64(bytes), leases: map[copyKey]*lease{}}
}

// Used returns the bytes that copies take, or have been promised.
func (c *Cache) Used(context.Context) (float64, error) {
	if c == nil {
		return 0, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return float64(c.used), nil
}

// reserve returns a copy for each edition, which may be empty or behind, or nil if they don't all fit.
func (c *Cache) reserve(editions []edition) (copies []*diaryCopy) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := time.Now()
	var wanted, had int64
	for _, e := range editions {
		if l := c.leases[e.copyKey]; l == nil {
			wanted += e.bytes
		} else {
			wanted, had = wanted+max(l.bytes, e.bytes, l.needs), had+l.bytes
			l.lastUse = now
			c.byUse.MoveToBack(l.place)
		}
	}
	if wanted > c.limit || !c.makeRoom(wanted-had, now) {
		return nil
	}
	for _, e := range editions {
		l := c.leases[e.copyKey]
		if l == nil {
			l = c.grant(e.copyKey, now)
		}
		if l.held == nil {
			l.held = newCopy(l.key)
		}
		c.charge(l, max(l.bytes, e.bytes, l.needs))
		copies = append(copies, l.held)
	}
	return copies
}

// settle charges updated copies their true size, and gives up those for which there is no room.
func (c *Cache) settle(updates map[uuid.UUID]*update) {
	c.eachLease(updates, func(l *lease) {
		c.charge(l, max(l.bytes, l.held.bytes.Load()))
		if !c.makeRoom(0, time.Now()) {
			c.empty(l, l.bytes)
		}
	})
}

// refuse leaves the diaries to the tables until their leases end.
func (c *Cache) refuse(updates map[uuid.UUID]*update) {
	c.eachLease(updates, func(l *lease) { c.empty(l, c.limit+1) })
}

func (c *Cache) eachLease(updates map[uuid.UUID]*update, visit func(*lease)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, u := range updates {
		if l := c.leases[u.copyKey]; l != nil && l.held == u.to {
			visit(l)
		}
	}
}

func (c *Cache) makeRoom(bytes int64, now time.Time) bool {
	for c.used+bytes > c.limit {
		oldest := c.byUse.Front().Value.(*lease)
		if now.Sub(oldest.lastUse) < tenure {
			break
		}
		c.end(oldest)
	}
	return c.used+bytes <= c.limit
}

func (c *Cache) grant(key copyKey, now time.Time) *lease {
	l := &lease{key: key, lastUse: now}
	c.leases[key], l.place = l, c.byUse.PushBack(l)
	l.expiry = time.AfterFunc(lifetime, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.end(l)
	})
	return l
}

func (c *Cache) end(l *lease) {
	if c.leases[l.key] == l {
		c.empty(l, 0)
		l.expiry.Stop()
		c.byUse.Remove(l.place)
		delete(c.leases, l.key)
	}
}

func (c *Cache) empty(l *lease, needs int64) {
	c.charge(l, 0)
	l.held, l.needs = nil, needs
}

func (c *Cache) charge(l *lease, bytes int64) { c.used, l.bytes = c.used+bytes-l.bytes, bytes }
