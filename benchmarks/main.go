// Benchmarks times gridrover's planners against other Go libraries, in one run on
// one core, and prints Markdown tables. It is a module of its own, so that those
// libraries are not dependencies of gridrover. It runs on Linux and macOS.
//
//	go -C benchmarks run . -data /path/to/movingai
package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"syscall"
	"time"
)

func main() {
	data := flag.String("data", "../../shared/data/movingai", "the `folder` of Moving AI maps, each with its .map.scen")
	rows := flag.Int("rows", 20, "how many problems of each map to solve, evenly spread")
	flag.Parse()
	if *rows < 1 {
		fmt.Fprintln(os.Stderr, "-rows must be at least 1")
		os.Exit(2)
	}
	runtime.GOMAXPROCS(1)
	if err := comparePlanners(*data, *rows); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	fmt.Println()
	timeTours()
}

// measure repeats some work for a tenth of a second, and returns the mean of its
// time and of its allocations. It counts processor time, so a busy machine does not skew the ratios.
func measure(work func()) (took time.Duration, allocations float64) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	runs, began := 0, processorTime()
	for ; took < time.Second/10; took = processorTime() - began {
		work()
		runs++
	}
	runtime.ReadMemStats(&after)
	return took / time.Duration(runs), float64(after.Mallocs-before.Mallocs) / float64(runs)
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
