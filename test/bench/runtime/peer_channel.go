// The buffer rows on a channel and goroutines, with the arguments and the output of harness.c.
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

func argument(index int) int {
	value, err := strconv.Atoi(os.Args[index])
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func processorTime() float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return float64(usage.Utime.Nano() + usage.Stime.Nano())
}

// The counter is in memory, as the volatile one in C is.
//
//go:noinline
func think(counter *int, work int) {
	for *counter = 0; *counter < work; *counter++ {
	}
}

func main() {
	threads, work := argument(3), argument(5)
	rounds := argument(2)/(threads/2) + 1
	buffer := make(chan int, argument(4))
	var checksum atomic.Int64
	var group sync.WaitGroup
	began, used := time.Now(), processorTime()
	for me := 0; me < threads; me++ {
		group.Add(1)
		go func(produces bool) {
			defer group.Done()
			sum, counter := 0, 0
			for i := 0; i < rounds; i++ {
				if produces {
					buffer <- i
					sum += i
				} else {
					sum -= <-buffer
				}
				think(&counter, work)
			}
			checksum.Add(int64(sum))
		}(me%2 == 0)
	}
	group.Wait()
	if checksum.Load() != 0 {
		log.Fatal("wrong result: the sums differ")
	}
	operations := float64(rounds * (threads / 2))
	fmt.Printf("%.2f %.2f\n", float64(time.Since(began))/operations, (processorTime()-used)/operations)
}
