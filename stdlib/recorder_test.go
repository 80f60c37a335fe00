package stdlib

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"groundwave/stdlib/host"
)

// recorder is a host that keeps what it is given.
type recorder struct {
	ctx       context.Context
	interrupt func()
	params    map[string]string

	mu       sync.Mutex
	warnings map[string]string // by topic
	shown    []host.Display
	progress [2]int // the latest: done, total
}

// record attaches a recorder until the test ends.
func record(t testing.TB) *recorder {
	r := &recorder{warnings: map[string]string{}}
	r.ctx, r.interrupt = context.WithCancel(t.Context())
	t.Cleanup(host.Attach(r))
	return r
}

func (r *recorder) Context() context.Context { return r.ctx }
func (r *recorder) Show(d host.Display)      { r.shown = append(r.shown, d) }

func (r *recorder) Warn(topic, message string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.warnings[topic] = message
}

func (r *recorder) Progress(done, total int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.progress = [2]int{done, total}
}

func (r *recorder) Param(name string) (string, bool) {
	text, given := r.params[name]
	return text, given
}

// faultOf returns the error with which f stops the cell, or nil. Any other panic goes on.
func faultOf(f func()) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			fault, ok := problem.(host.Fault)
			if !ok {
				panic(problem)
			}
			err = fault
		}
	}()
	f()
	return nil
}

// expectFaults checks that each function stops the cell with a message that holds its key.
func expectFaults(t *testing.T, cases map[string]func()) {
	t.Helper()
	for want, f := range cases {
		if err := faultOf(f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

// expectWarnings checks that there is one warning for each of the fragments, and no other.
func expectWarnings(t *testing.T, r *recorder, fragments ...string) {
	t.Helper()
	all := fmt.Sprint(r.warnings)
	if len(r.warnings) != len(fragments) || slices.ContainsFunc(fragments, func(f string) bool { return !strings.Contains(all, f) }) {
		t.Errorf("warnings are %s, want %q", all, fragments)
	}
}
