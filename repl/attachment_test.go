package repl

import (
	"slices"
	"testing"
	"time"
)

func TestProgressBar(t *testing.T) {
	type report struct{ millisecond, done, total int }
	for name, c := range map[string]struct {
		reports []report
		drawn   []int
	}{
		"quick work":           {[]report{{0, 1, 3}, {900, 2, 3}, {990, 3, 3}}, nil},
		"much quick work":      {[]report{{0, 1, 2}, {900, 2, 2}, {1000, 1, 2}, {1900, 2, 2}}, nil},
		"slow work, throttled": {[]report{{0, 1, 9}, {1000, 2, 9}, {1050, 3, 9}, {1100, 4, 9}, {1101, 9, 9}}, []int{2, 4, 9}},
		"work within work":     {[]report{{0, 1, 9}, {1000, 1, 2}, {1100, 2, 2}, {1200, 2, 9}}, []int{2, 9}},
		"reports out of order": {[]report{{0, 5, 9}, {1000, 4, 9}}, []int{5, 9}},
	} {
		var drawn []int
		bar := progressBar{draw: func(done, _ int) { drawn = append(drawn, done) }}
		for _, r := range c.reports {
			bar.update(r.done, r.total, time.UnixMilli(int64(r.millisecond)))
		}
		bar.close()
		if !slices.Equal(drawn, c.drawn) {
			t.Errorf("%s drew %v, want %v", name, drawn, c.drawn)
		}
	}
}
