// Package memo holds the two ways in which the curves trade memory for time.
// Both are safe for concurrent use, ready at their zero value, and for public
// values only.
package memo

import (
	"sync"
	"sync/atomic"
)

// A Cache remembers the results of a pure function.
type Cache[K, V comparable] struct {
	// Limit bounds the number of results kept, since requests choose the keys.
	Limit int

	mu      sync.Mutex
	results map[K]V
}

// Get returns compute(key). The lock is not held meanwhile, so goroutines that
// miss at once each compute, and all return the first result.
func (c *Cache[K, V]) Get(key K, compute func(K) V) V {
	c.mu.Lock()
	value, found := c.results[key]
	c.mu.Unlock()
	if found {
		return value
	}
	value = compute(key)

	c.mu.Lock()
	defer c.mu.Unlock()
	if first, found := c.results[key]; found {
		return first
	}
	if c.results == nil {
		c.results = make(map[K]V)
	}
	if len(c.results) >= c.Limit {
		// A random victim, unlike the oldest, still gives hits when a batch
		// cycles through a few more keys than fit.
		for victim := range c.results {
			delete(c.results, victim)
			break
		}
	}
	c.results[key] = value
	return value
}

// BreakEven is about how many multiplications without a table cost as much as
// building one. Waiting for that many costs at worst about twice the best
// choice in hindsight, and spares a single signature the table altogether.
const BreakEven = 32

// A Table is a slice that is built only once it has been wanted often enough.
type Table[E comparable] struct {
	wanted  atomic.Int64
	entries atomic.Pointer[[]E]
}

// Get returns the table, or nil if the caller should do without. One caller
// builds it; the others do without meanwhile, rather than leave a core idle.
func (t *Table[E]) Get(build func() []E) []E {
	if entries := t.entries.Load(); entries != nil {
		return *entries
	}
	if t.wanted.Add(1) != BreakEven {
		return nil
	}
	entries := build()
	t.entries.Store(&entries)
	return entries
}
