package chart

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestCSVHeadingsStayText(t *testing.T) {
	for heading, want := range map[string]string{
		"Loss":     "Loss\n",
		"a, b":     "\"a, b\"\n",
		"=SUM(A1)": "'=SUM(A1)\n",
		"\t@cmd":   "'@cmd\n",
		"-3 dB":    "'-3 dB\n",
		"+x":       "'+x\n",
		"1/2":      "'1/2\n",
		"a\nb":     "a b\n",
		"µV":       "\ufeffµV\n",
	} {
		var out strings.Builder
		if err := WriteColumns(&out, []Column{{Quantity: Quantity{Name: heading}}}); err != nil || out.String() != want {
			t.Errorf("%q was written as %q, %v", heading, out.String(), err)
		}
	}
}

func TestCSVNumbersReadBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 10_000 {
		v := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		if read, err := strconv.ParseFloat(exact(v), 64); read != v || err != nil {
			t.Fatalf("%v was written as %s", v, exact(v))
		}
	}
}
