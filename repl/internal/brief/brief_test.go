package brief

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"
)

type point struct {
	X  float64
	ys []int
}

func TestShortValuesPrintAsFmtDoes(t *testing.T) {
	for _, v := range []any{
		nil, 1.0 / 3, 2 + 3i, "text", true, time.Second, errors.New("no"), []int(nil), [2]bool{}, (*point)(nil),
		[]any{1, "a", nil}, point{1, []int{2}}, &point{}, map[int]string{10: "a", 9: "b"}, []time.Duration{1},
	} {
		if got, want := Text(v), fmt.Sprintf("%+v", v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLongValuesAreShortened(t *testing.T) {
	const zeros = "[0 0 0 0 0 … 0 0 0] (21 items)"
	wide := strings.Repeat("a ", 30)
	loop := []any{nil}
	loop[0] = loop
	for _, c := range []struct {
		v    any
		want string
	}{
		{make([]int, 21), zeros},
		{point{ys: make([]int, 21)}, "{X:0 ys:" + zeros + "}"},
		{[]string{wide, wide}, "[\n  " + wide + "\n  " + wide + "\n]"},
		{strings.Repeat("é", 10_001), strings.Repeat("é", 10_000) + "… (10001 characters)"},
		{[]*point{{}}, "[&{X:0 ys:[]}]"},
		{loop, "[[[[[[…]]]]]]"},
	} {
		if got := Text(c.v); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	if got := Line("one\ntwo"); got != "one…" {
		t.Errorf("Line gave %q", got)
	}
}
