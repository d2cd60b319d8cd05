package index

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/uuid"
)

func sized(bytes int64) []edition {
	return []edition{{copyKey: copyKey{diary: uuid.New()}, number: 1, bytes: bytes}}
}

func expectUsed(t *testing.T, c *Cache, want float64) {
	t.Helper()
	synctest.Wait()
	if got, _ := c.Used(t.Context()); got != want {
		t.Fatalf("%v bytes are used, want %v", got, want)
	}
}

func TestACopyGivesWayOnlyWhenItHasLainUnused(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, busy, idle, late := NewCache(100), sized(40), sized(50), sized(30)
		first := c.reserve(busy)[0]
		c.reserve(idle)
		time.Sleep(tenure / 2)
		if c.reserve(late) != nil || c.reserve(busy)[0] != first {
			t.Fatal("a copy in use was pushed out")
		}
		time.Sleep(tenure / 2)
		if c.reserve(sized(101)) != nil || c.reserve(append(sized(61), busy...)) != nil {
			t.Fatal("more than the limit was let in")
		}
		expectUsed(t, c, 90)
		if c.reserve(late) == nil || c.reserve(busy)[0] != first {
			t.Fatal("the idle copy was not the one to go")
		}
		expectUsed(t, c, 70)
		time.Sleep(lifetime - tenure)
		expectUsed(t, c, 30)
	})
}

func TestADiaryThatProvesTooLargeIsNotFetchedAgainForAWhile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, diary := NewCache(2*copyBytes), sized(10)
		updates, _ := plan(c.reserve(diary), diary)
		c.settle(updates)
		expectUsed(t, c, copyBytes)
		updates[diary[0].diary].to.bytes.Add(2 * copyBytes)
		c.settle(updates)
		expectUsed(t, c, 0)
		if c.reserve(diary) != nil {
			t.Fatal("it was let in again at once")
		}
		time.Sleep(lifetime)
		synctest.Wait()
		if c.reserve(diary) == nil {
			t.Fatal("it was never let in again")
		}
	})
}

func TestADiaryThatOutgrewItsRoomReturnsOnceThereIsEnough(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, diary := NewCache(4*copyBytes), sized(10)
		c.reserve(sized(2 * copyBytes))
		updates, _ := plan(c.reserve(diary), diary)
		updates[diary[0].diary].to.bytes.Store(3 * copyBytes)
		c.settle(updates)
		if c.reserve(diary) != nil {
			t.Fatal("it was let in by its guessed size")
		}
		time.Sleep(tenure)
		if copies := c.reserve(diary); copies == nil || copies[0].edition.Load() != noEdition {
			t.Fatal("it did not get a new copy when the other had lain unused")
		}
		expectUsed(t, c, 3*copyBytes)
	})
}
