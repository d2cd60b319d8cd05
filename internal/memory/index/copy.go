package index

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/google/uuid"

	"github.com/exuvia-dev/exuvia/internal/platform/vector"
)

// These are what the parts of a copy take in memory, with the slack of the maps
// and slices that hold them, and without the bytes of vectors and terms.
const (
	copyBytes     = 2000
	documentBytes = 260
	chunkBytes    = 50
	termBytes     = 80
	postingBytes  = 11
)

// A slot numbers a document within a copy.
type slot = int32

type digest [16]byte

type document struct {
	Document
	asks    bool
	edition int64
}

type chunk struct {
	slot       slot
	start, end int32
	vector     vector.Unit
}

type occurrence struct {
	slot      slot
	frequency int32
}

const (
	// noEdition lies before every document's.
	noEdition = -1
	// removed is the compartment number of a slot that is out of use.
	removed = 0
)

// A diaryCopy is the index of one diary, in memory. It only grows: a document that
// changes takes a new slot, so that a search under way is not disturbed.
type diaryCopy struct {
	copyKey
	// edition is the last of which it has every change. It may have some later ones.
	edition atomic.Int64
	// bytes is its size, and guess what was expected of that edition.
	bytes, guess atomic.Int64

	mu sync.RWMutex
	// These four are indexed by slot. They lie apart so that a scan of one is fast.
	documents []document
	filed     []int32
	lengths   []int32
	digests   []digest

	slots map[uuid.UUID]slot
	// compartments has the numbers that filed holds.
	compartments map[uuid.UUID]int32
	timeline     []slot
	// chunks has those of one document together.
	chunks   []chunk
	postings map[string]*[]occurrence
}

// A copyKey names the model too, so that vectors of two never mix.
type copyKey struct {
	diary uuid.UUID
	model string
}

func newCopy(key copyKey) *diaryCopy {
	c := &diaryCopy{copyKey: key, slots: map[uuid.UUID]slot{}, compartments: map[uuid.UUID]int32{}, postings: map[string]*[]occurrence{}}
	c.edition.Store(noEdition)
	c.bytes.Store(copyBytes)
	return c
}

// apply may be given an update that overlaps another. Whatever happened after the
// edition that it reaches is fetched again by the next.
func (c *diaryCopy) apply(u *update) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if u.number <= c.edition.Load() {
		return
	}
	// In this order, new documents mostly go at the end of the timeline.
	slices.SortFunc(u.changed, func(a, b *record) int { return earlierFirst(&a.Document, &b.Document) })
	for _, r := range u.changed {
		if old, ok := c.slots[r.Entry]; ok {
			if c.documents[old].edition >= r.edition {
				continue
			}
			c.filed[old] = removed
		}
		c.add(r)
	}
	if u.removes() {
		c.keepOnly(setOf(u.remaining))
	}
	c.edition.Store(u.number)
	c.guess.Store(u.bytes)
}

func (c *diaryCopy) keepOnly(remaining map[uuid.UUID]bool) {
	for id, slot := range c.slots {
		if !remaining[id] {
			c.filed[slot] = removed
			delete(c.slots, id)
		}
	}
}

//nolint:gosec // The cache's limit keeps every count far below 2³¹.
func (c *diaryCopy) add(r *record) {
	s := slot(len(c.documents))
	if c.compartments[r.compartment] == removed {
		c.compartments[r.compartment] = int32(len(c.compartments) + 1)
	}
	c.slots[r.Entry] = s
	c.documents, c.filed = append(c.documents, r.document), append(c.filed, c.compartments[r.compartment])
	c.lengths, c.digests = append(c.lengths, int32(r.Length)), append(c.digests, r.digest)
	c.timeline = slices.Insert(c.timeline, c.placeInTime(s), s)
	for _, chunk := range r.chunks {
		chunk.slot = s
		c.chunks = append(c.chunks, chunk)
	}
	for term, frequency := range r.eachTerm {
		list := c.postings[term]
		if list == nil {
			list = new([]occurrence)
			c.postings[strings.Clone(term)] = list
			c.bytes.Add(int64(termBytes + len(term)))
		}
		*list = append(*list, occurrence{s, frequency})
	}
	c.bytes.Add(int64(r.size()))
}

// placeInTime returns where a slot is on the timeline, or belongs.
func (c *diaryCopy) placeInTime(s slot) int {
	at, _ := slices.BinarySearchFunc(c.timeline, s, func(a, b slot) int {
		return cmp.Or(earlierFirst(&c.documents[a].Document, &c.documents[b].Document), int(a-b))
	})
	return at
}

func earlierFirst(a, b *Document) int {
	if order := a.CreatedAt.Compare(b.CreatedAt); order != 0 {
		return order
	}
	return bytes.Compare(a.Entry[:], b.Entry[:])
}
