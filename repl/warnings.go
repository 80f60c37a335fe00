package repl

import (
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"time"
)

const (
	// warningDelay is the longest that a warning waits for its repeats before it is shown.
	warningDelay = 2 * time.Second
	// maxAlike bounds the lines for topics that differ only in their numbers.
	maxAlike = 10
)

// warningList collapses a cell's warnings into one line for each topic, with their number and the
// worst case. The lines are written when the cell ends. A long cell writes them sooner too, and again
// whenever a case is twice as bad as the one that it has shown.
type warningList struct {
	out   io.Writer
	delay time.Duration

	mu      sync.Mutex
	tallies []*tally // in the order of their first warnings
	byTopic map[string]*tally
	alike   map[string]int // the number of topics of each shape
	timer   *time.Timer    // set while there is news to show
}

// tally is the warnings on one topic.
type tally struct {
	message  string // of the worst
	severity float64
	count    int
	varied   bool // the messages differ
	ranked   bool // the severities differ

	shownCount    int
	shownSeverity float64
}

func (w *warningList) add(topic, message string, severity float64) {
	if math.IsNaN(severity) {
		severity = math.Inf(1)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	t := w.tallyOf(topic)
	if t.count++; t.count > 1 {
		t.varied = t.varied || message != t.message
		t.ranked = t.ranked || severity != t.severity
	}
	if t.count == 1 || severity > t.severity {
		t.message, t.severity = message, severity
	}
	if w.timer == nil && t.isNews() {
		w.timer = time.AfterFunc(w.delay, w.showNews)
	}
}

func (w *warningList) tallyOf(topic string) *tally {
	if t := w.byTopic[topic]; t != nil {
		return t
	}
	if w.byTopic == nil {
		w.byTopic, w.alike = map[string]*tally{}, map[string]int{}
	}
	if shape := withoutNumbers(topic); w.alike[shape] < maxAlike {
		w.alike[shape]++
	} else if topic = shape; w.byTopic[topic] != nil {
		return w.byTopic[topic]
	}
	t := new(tally)
	w.byTopic[topic], w.tallies = t, append(w.tallies, t)
	return t
}

func withoutNumbers(text string) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' || r == '.' || r == '-' || r == '+' {
			return -1
		}
		return r
	}, text)
}

func (t *tally) isNews() bool {
	return t.shownCount == 0 || t.severity > t.shownSeverity+math.Abs(t.shownSeverity)
}

func (w *warningList) showNews() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.timer = nil
	for _, t := range w.tallies {
		if t.isNews() {
			w.show(t, " so far")
		}
	}
}

// flush shows whatever has not been shown, and starts afresh.
func (w *warningList) flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.timer != nil {
		w.timer.Stop()
	}
	for _, t := range w.tallies {
		if t.count > t.shownCount {
			w.show(t, "")
		}
	}
	w.tallies, w.byTopic, w.alike, w.timer = nil, nil, nil, nil
}

func (w *warningList) show(t *tally, when string) {
	repeats := ""
	switch {
	case t.count == 1:
	case !t.varied:
		repeats = fmt.Sprintf(" (%d times%s)", t.count, when)
	case t.ranked:
		repeats = fmt.Sprintf(" (the worst of %d cases%s)", t.count, when)
	default:
		repeats = fmt.Sprintf(" (the first of %d cases%s)", t.count, when)
	}
	fmt.Fprintf(w.out, "warning: %s%s\n", t.message, repeats)
	t.shownCount, t.shownSeverity = t.count, t.severity
}
