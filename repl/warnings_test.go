package repl

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestRepeatedWarningsCollapse(t *testing.T) {
	var out strings.Builder
	w := warningList{out: &out, delay: time.Hour}
	for _, dB := range []float64{1.3, 113, 7} {
		w.add("method", fmt.Sprint(dB, " dB off"), dB)
		w.add("noise", "no atmospheric noise", 0)
		w.add("row", fmt.Sprint("skipped ", dB), 0)
	}
	w.add("alone", "once", 0)
	w.add("lost", "a number", 1e300)
	w.add("lost", "no number", math.NaN())
	w.flush()
	w.add("alone", "again", 0)
	w.flush()
	const want = `warning: 113 dB off (the worst of 3 cases)
warning: no atmospheric noise (3 times)
warning: skipped 1.3 (the first of 3 cases)
warning: once
warning: no number (the worst of 2 cases)
warning: again
`
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestTopicsThatDifferInNumbersAloneAreBounded(t *testing.T) {
	var out strings.Builder
	w := warningList{out: &out, delay: time.Hour}
	for i := range 1000 {
		w.add(fmt.Sprint("row ", i), fmt.Sprint("row ", i), float64(i))
	}
	w.flush()
	if text := out.String(); strings.Count(text, "\n") != maxAlike+1 || !strings.HasSuffix(text, "row 999 (the worst of 990 cases)\n") {
		t.Errorf("got\n%s", text)
	}
}

func TestALongCellWarnsOnTheWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		w := warningList{out: &out, delay: warningDelay}
		for _, dB := range []float64{2, 3, 9, 4} {
			w.add("method", fmt.Sprint(dB, " dB"), dB)
			time.Sleep(2 * warningDelay)
		}
		w.flush()
		const want = "warning: 2 dB\nwarning: 9 dB (the worst of 3 cases so far)\nwarning: 9 dB (the worst of 4 cases)\n"
		if out.String() != want {
			t.Errorf("got\n%swant\n%s", &out, want)
		}
	})
}
