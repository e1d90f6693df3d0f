package link

import (
	"bytes"
	"slices"
	"sync"
	"time"
)

// Chunk is the bytes of one read or write.
type Chunk struct {
	Time time.Time
	Sent bool
	Data []byte
}

// Monitor keeps the latest traffic of a link, and counts its errors. It is safe for
// any goroutine, and its zero value is ready for use.
type Monitor struct {
	mu     sync.Mutex
	chunks []Chunk
	errors int
}

// Note puts bytes on record.
func (m *Monitor) Note(sent bool, data []byte) {
	const kept, maxBytes = 128, 512
	if len(data) == 0 {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.chunks = append(m.chunks[max(len(m.chunks)-kept+1, 0):], Chunk{time.Now(), sent, bytes.Clone(data[:min(len(data), maxBytes)])})
}

// Reject counts one frame or reply that was bad or did not come.
func (m *Monitor) Reject() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.errors++
}

// Errors returns how many were rejected.
func (m *Monitor) Errors() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.errors
}

// Traffic returns the latest chunks, oldest first. They must not be changed.
func (m *Monitor) Traffic() []Chunk {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clip(m.chunks)
}
