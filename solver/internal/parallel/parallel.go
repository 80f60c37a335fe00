// Package parallel spreads independent work over all cores, with results that do not depend on how many.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls do(i) for each i in [0, n), handing out batch indices at a time. It returns the error of the
// lowest i that fails, or the context's.
func For(ctx context.Context, n, batch int, do func(i int) error) error {
	l := loop{ctx: ctx, n: n, batch: batch, do: do, report: reporter(ctx), failedAt: n}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (n+batch-1)/batch) - 1 {
		workers.Go(l.work)
	}
	l.work()
	workers.Wait()
	return l.err
}

type loop struct {
	ctx      context.Context
	n, batch int
	do       func(int) error
	report   func(done, total int)
	next     atomic.Int64

	mu       sync.Mutex
	done     int
	failedAt int
	err      error
}

func (l *loop) work() {
	for {
		start := int(l.next.Add(int64(l.batch))) - l.batch
		if start >= l.n {
			return
		}
		if err := l.ctx.Err(); err != nil {
			l.fail(start, err)
			return
		}
		end := min(start+l.batch, l.n)
		for i := start; i < end; i++ {
			if err := l.do(i); err != nil {
				l.fail(i, err)
				return
			}
		}
		if l.report != nil {
			l.mu.Lock()
			l.done += end - start
			l.report(l.done, l.n)
			l.mu.Unlock()
		}
	}
}

// fail stops the handing out of work. Batches already begun run on, so the lowest failure is always met.
func (l *loop) fail(i int, err error) {
	l.next.Store(int64(l.n))
	l.mu.Lock()
	defer l.mu.Unlock()
	if i < l.failedAt {
		l.failedAt, l.err = i, err
	}
}
