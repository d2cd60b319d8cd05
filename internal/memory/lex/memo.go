package lex

import (
	"hash/maphash"
	"strings"
	"sync/atomic"
)

// A memo remembers recent results of a pure function of short strings. It is a
// table of fixed size in which a newcomer evicts whatever shares its slot, so
// it needs no locks and no input can make it grow.
type memo[V any] struct {
	compute func(string) V
	seed    maphash.Seed
	slots   []atomic.Pointer[memoEntry[V]]
}

type memoEntry[V any] struct {
	key   string
	value V
}

const memoSlots = 1 << 16

func newMemo[V any](compute func(string) V) *memo[V] {
	return &memo[V]{compute, maphash.MakeSeed(), make([]atomic.Pointer[memoEntry[V]], memoSlots)}
}

func (m *memo[V]) get(key string) V {
	if len(key) > maxTermBytes {
		return m.compute(strings.Clone(key))
	}
	slot := &m.slots[maphash.String(m.seed, key)%memoSlots]
	entry := slot.Load()
	if entry == nil || entry.key != key {
		// The key is a slice of a whole entry, which the table must not keep alive.
		key = strings.Clone(key)
		entry = &memoEntry[V]{key, m.compute(key)}
		slot.Store(entry)
	}
	return entry.value
}
