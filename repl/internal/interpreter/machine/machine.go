package machine

import (
	"context"
	"errors"
	"go/token"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// ErrInterrupted is the fault of a run whose context is cancelled.
var ErrInterrupted = errors.New("interrupted")

// grace is how long the goroutines of a stopped run have to finish their deferred calls. One that is
// still in compiled code after that is left behind, and exits as soon as it comes out.
const grace = 250 * time.Millisecond

// Machine runs the functions of one session.
type Machine struct {
	stray  func(*Failure)
	shapes map[reflect.Type]Shape

	epoch      atomic.Pointer[epoch]
	current    atomic.Pointer[run]
	generation atomic.Int64
	closed     atomic.Bool
	stopping   sync.Mutex

	depth, depthToCheck atomic.Int64 // calls in progress, over all goroutines

	// Go has no storage local to a goroutine, and finding a goroutine's id is slow. So each of
	// these maps from ids has a count, and is consulted only when that calls for it.
	goroutines, recoverable, unplaced sync.Map
	living, offers, toPlace           atomic.Int64
	mains                             atomic.Int64 // cells' own goroutines that are alive
	lastMain                          atomic.Pointer[goroutine]
	dying                             atomic.Int64 // goroutines that are exiting without their deferred calls

	// recent has closures that were lately called through reflection, by a hash of their identity. A
	// script that is about to call a Go function looks here, and if it is one of them calls it directly.
	recent [256]atomic.Pointer[closure]

	// Maps guards every map operation of a script, since a race on a map would end the process.
	Maps sync.Mutex
}

// ballast is never touched, and so takes no memory, but the collector counts it. Yaegi allocates at
// each call, and without it would start a collection every few milliseconds.
//
// Making it starts a collection. That is left until the first cell has been compiled, and is waited for, so that
// the cell runs in the compiler's used memory: a page that is new to the process costs as much as 100 points of a curve.
var ballast = sync.OnceValue(func() []byte {
	defer runtime.GC()
	return make([]byte, 16<<20)
})

// New returns a machine that passes to stray the failures of goroutines whose run has ended. It
// has the given shapes as well as the common ones.
func New(shapes []Shape, stray func(*Failure)) *Machine {
	m := &Machine{stray: stray, shapes: map[reflect.Type]Shape{}}
	for _, s := range append(commonShapes(), shapes...) {
		m.shapes[s.t] = s
	}
	m.epoch.Store(newEpoch())
	m.current.Store(&run{ended: true})
	return m
}

func (m *Machine) recentAt(identity unsafe.Pointer) *atomic.Pointer[closure] {
	return &m.recent[uintptr(identity)/16%uintptr(len(m.recent))]
}

// forgetClosures lets the collector have what recent closures captured.
func (m *Machine) forgetClosures() {
	for i := range m.recent {
		m.recent[i].Store(nil)
	}
}

// epoch lasts until a run is stopped. Every goroutine then finds it stopped, and asks whether it is meant.
type epoch struct {
	stopped        atomic.Bool
	stopping, over chan struct{}
	deadline       time.Time
}

func newEpoch() *epoch { return &epoch{stopping: make(chan struct{}), over: make(chan struct{})} }

func (e *epoch) stop() {
	e.deadline = time.Now().Add(grace)
	close(e.stopping)
	e.stopped.Store(true)
}

// run is the running of one cell, and of the goroutines that it starts.
type run struct {
	doomed     atomic.Bool
	goroutines atomic.Int64
	panics     atomic.Int64 // under way in goroutines other than the main one

	mu      sync.Mutex
	failure *Failure
	ended   bool
	failed  chan struct{}
}

// Run calls main on a goroutine of its own, until it returns, ctx is cancelled, or a goroutine that
// it started fails.
func (m *Machine) Run(ctx context.Context, main func()) *Failure {
	ballast()
	r := &run{failed: make(chan struct{})}
	m.current.Store(r)
	defer m.forgetClosures()
	m.depthToCheck.Store(MaxDepth + depthSlack)
	select {
	case <-m.start(&goroutine{run: r, main: true}, main):
		// A goroutine's deferred call may have released main while its panic is still on the way.
		await(time.Now().Add(grace), func() bool { return r.panics.Load() == 0 })
	case <-r.failed:
	case <-ctx.Done():
		m.stop(r)
	}
	r.mu.Lock()
	failure := r.failure
	r.ended = true
	r.mu.Unlock()
	if ctx.Err() != nil && (failure != nil || r.doomed.Load()) {
		// Compiled code answers a cancelled context with a panic of its own.
		interruption := &Failure{Value: ErrInterrupted}
		if failure != nil {
			interruption.Trace = failure.Trace
		}
		failure = interruption
	}
	if failure != nil && !r.doomed.Load() && (ctx.Err() != nil || failure.Background || failure.goroutine.fault != nil) {
		m.stop(r)
	}
	return failure
}

// Close stops every goroutine that scripts have left running.
func (m *Machine) Close() {
	m.stopping.Lock()
	defer m.stopping.Unlock()
	if !m.closed.Swap(true) {
		m.epoch.Load().stop() // and no epoch follows
	}
}

func await(deadline time.Time, done func() bool) {
	for !done() && time.Now().Before(deadline) {
		time.Sleep(200 * time.Microsecond)
	}
}

func (m *Machine) stop(r *run) {
	m.stopping.Lock()
	defer m.stopping.Unlock()
	if r.doomed.Store(true); m.closed.Load() {
		return
	}
	e := m.epoch.Load()
	e.stop()
	await(e.deadline, func() bool { return r.goroutines.Load() == 0 })
	m.epoch.Store(newEpoch())
	close(e.over)
}

// report fails the run in which a failure happened, unless that has ended or failed already.
func (m *Machine) report(failure *Failure) {
	r := failure.goroutine.run
	failure.Background = !failure.goroutine.main
	r.mu.Lock()
	ended := r.ended
	if !ended && r.failure == nil {
		r.failure = failure
		close(r.failed)
	}
	r.mu.Unlock()
	if ended && !r.doomed.Load() {
		m.stray(failure)
	}
}

// abandon reports the panic of a foreign goroutine, and ends the goroutine.
func (m *Machine) abandon(failure *Failure) {
	m.report(failure)
	m.settle(failure)
	runtime.Goexit()
}

// Abort ends the calling goroutine, and fails its run, as a fatal error would: no script can
// recover, and no deferred call runs. Exiting takes time in proportion to the depth of the stack,
// whereas a panic must be raised afresh in each of the interpreter's frames.
func (m *Machine) Abort(fault error, inner ...Site) {
	g := m.self()
	failure := &Failure{Value: fault, Trace: inner, goroutine: g}
	if !g.foreign && g.fault == nil {
		g.fault = failure
		m.dying.Add(1)
	}
	m.exit(failure)
}

// exit ends the calling goroutine. The innermost frame that has a position will place failure.
func (m *Machine) exit(failure *Failure) {
	if _, replaced := m.unplaced.Swap(failure.goroutine.id, failure); !replaced {
		m.toPlace.Add(1)
	}
	runtime.Goexit()
}

func (m *Machine) place(fr *Frame) {
	if m.toPlace.Load() == 0 || fr.function.Name == "" || fr.Pos == 0 {
		return
	}
	if waiting, found := m.unplaced.LoadAndDelete(m.goroutineID()); found {
		m.toPlace.Add(-1)
		failure := waiting.(*Failure)
		failure.passes(fr)
		if failure != failure.goroutine.fault {
			m.report(failure)
		}
	}
}

// Poll ends the calling goroutine, at a place in the function, if its run has been stopped.
func (fr *Frame) Poll(pos token.Pos) {
	if fr.epoch.stopped.Load() {
		fr.heed(pos)
	}
}

func (fr *Frame) heed(pos token.Pos) {
	m := fr.function.Machine
	fr.Pos = pos
	if g := m.self(); !g.exiting || time.Now().After(fr.epoch.deadline) {
		m.obey(g, fr.epoch)
		fr.epoch = m.epoch.Load()
	}
}

// obey ends g if its run has been stopped, and otherwise waits for the stopping to be over.
func (m *Machine) obey(g *goroutine, e *epoch) {
	if g.run.doomed.Load() || m.closed.Load() {
		g.exiting = true
		if g.main {
			m.exit(&Failure{Value: ErrInterrupted, goroutine: g})
		}
		runtime.Goexit()
	}
	<-e.over
}
