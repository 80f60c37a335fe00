package machine

import (
	"reflect"
	"time"
)

// Select is reflect.Select, except that it ends the goroutine if its run is stopped meanwhile.
func (m *Machine) Select(cases []reflect.SelectCase) (chosen int, received reflect.Value, ok bool) {
	for {
		e := m.epoch.Load()
		stopping := reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(e.stopping)}
		if e.stopped.Load() {
			// A deferred call may still do what does not block, such as give back a semaphore.
			if chosen, received, ok = tryEach(cases); chosen >= 0 {
				return chosen, received, ok
			}
		}
		if chosen, received, ok = reflect.Select(append(cases, stopping)); chosen < len(cases) {
			return chosen, received, ok
		}
		m.obey(m.self(), e)
	}
}

// tryEach takes the first case that is ready, or returns -1.
func tryEach(cases []reflect.SelectCase) (chosen int, received reflect.Value, ok bool) {
	for i, c := range cases {
		switch c.Dir {
		case reflect.SelectSend:
			if c.Chan.TrySend(c.Send) {
				return i, received, false
			}
		case reflect.SelectRecv:
			if received, ok = c.Chan.TryRecv(); received.IsValid() {
				return i, received, ok
			}
		}
	}
	return -1, received, false
}

// Receive is the receive operation.
func (m *Machine) Receive(channel reflect.Value) (received reflect.Value, ok bool) {
	if received, ok = channel.TryRecv(); !received.IsValid() {
		_, received, ok = m.Select([]reflect.SelectCase{{Dir: reflect.SelectRecv, Chan: channel}})
	}
	return received, ok
}

// Send is the send statement.
func (m *Machine) Send(channel, v reflect.Value) {
	if !channel.TrySend(v) {
		m.Select([]reflect.SelectCase{{Dir: reflect.SelectSend, Chan: channel, Send: v}})
	}
}

// Sleep is time.Sleep, but can be interrupted.
func (m *Machine) Sleep(d time.Duration) { m.Receive(reflect.ValueOf(time.After(d))) }
