package game

import (
	"sync"

	"gridrover/internal/failsafe"
)

// jobs does slow work in the background, so that no frame waits for it.
type jobs struct {
	sync.WaitGroup
	mu sync.Mutex
	// results are what finished jobs have left for the next frame to do.
	results []func()
}

// start does some work on another goroutine. What that returns is called in a later frame.
func (j *jobs) start(work func() (then func())) {
	j.Go(func() {
		defer failsafe.OnPanic()
		then := work()
		j.mu.Lock()
		defer j.mu.Unlock()
		j.results = append(j.results, then)
	})
}

// finish calls what the jobs have left.
func (j *jobs) finish() {
	j.mu.Lock()
	results := j.results
	j.results = nil
	j.mu.Unlock()
	for _, result := range results {
		result()
	}
}
