package machine

import (
	"bytes"
	"runtime"
	"runtime/debug"
	"strconv"
)

type goroutine struct {
	id      uint64
	run     *run
	main    bool
	foreign bool     // started by compiled code
	exiting bool     // it has been told to stop, and is running its deferred calls
	fault   *Failure // why it is exiting without them
}

// goroutineID identifies the calling goroutine. To ask the runtime takes time in proportion to the
// depth of the stack, so the usual caller, the running cell's own goroutine, is known by a mark: the
// one bit of state that Go lets a goroutine keep and does not pass on to those it starts.
func (m *Machine) goroutineID() uint64 {
	marked := debug.SetPanicOnFault(false)
	debug.SetPanicOnFault(marked)
	if main := m.lastMain.Load(); marked && main != nil && m.mains.Load() == 1 {
		return main.id
	}
	var text [32]byte
	fields := bytes.Fields(text[:runtime.Stack(text[:], false)]) // "goroutine 7 [running]:"
	id, _ := strconv.ParseUint(string(fields[1]), 10, 64)
	return id
}

func (m *Machine) self() *goroutine {
	id := m.goroutineID()
	if g, found := m.goroutines.Load(id); found {
		return g.(*goroutine)
	}
	return &goroutine{id: id, run: m.current.Load(), foreign: true}
}

// Go is the go statement.
func (m *Machine) Go(c Call) {
	m.start(&goroutine{run: m.self().run}, func() {
		if failure := m.catch(c.run); failure != nil {
			if failure.Trace == nil { // a compiled function was called
				failure.Trace = []Site{{Pos: c.Pos}}
			}
			panic(failure)
		}
	})
}

// GoThen calls f on a new goroutine, and calls done when f has ended and any panic has been reported.
func (m *Machine) GoThen(f, done func()) {
	m.start(&goroutine{run: m.self().run}, func() {
		var failure *Failure
		defer func() {
			if failure != nil {
				m.report(failure)
				m.settle(failure)
			}
			done()
		}()
		failure = m.catch(f)
	})
}

func (m *Machine) start(g *goroutine, work func()) (done chan struct{}) {
	done = make(chan struct{})
	m.living.Add(1)
	g.run.goroutines.Add(1)
	go func() {
		defer close(done)
		m.begin(g)
		defer m.end(g)
		if failure := m.catch(work); failure != nil {
			m.report(failure)
			m.settle(failure)
		}
	}()
	return done
}

func (m *Machine) begin(g *goroutine) {
	g.id = m.goroutineID()
	m.goroutines.Store(g.id, g)
	if g.main {
		m.mains.Add(1)
		m.lastMain.Store(g)
		debug.SetPanicOnFault(true)
	}
}

func (m *Machine) end(g *goroutine) {
	if g.fault != nil {
		m.dying.Add(-1)
		m.report(g.fault)
	}
	if _, left := m.unplaced.LoadAndDelete(g.id); left {
		m.toPlace.Add(-1)
	}
	if g.main {
		m.lastMain.CompareAndSwap(g, nil)
		m.mains.Add(-1)
	}
	m.goroutines.Delete(g.id)
	m.depthToCheck.Store(min(m.depthToCheck.Load(), m.depth.Load()+MaxDepth+depthSlack))
	m.living.Add(-1)
	g.run.goroutines.Add(-1)
}
