package chart

import (
	"math"
	"regexp"
	"strings"
	"testing"
)

func TestUnicodeChart(t *testing.T) {
	f := figureOf(Series{X: []float64{0, 4000}, Y: []float64{0, 10}, Label: "up"}, Series{X: []float64{2000}, Y: []float64{10}, Label: "seen", Stroke: Markers})
	f.X.Quantity, f.Y.Quantity, f.Heading = Quantity{Name: "Distance", Unit: "m"}, Quantity{Name: "Loss", Unit: "dB"}, []string{"1 MHz"}
	const want = `Loss (dB)
10 ┤             ■        ⢀⣀⠤●
   │                  ⣀⠤⠒⠊⠁
   │             ⣀⠤⠔⠊●
 5 ┤        ⣀●⠔⠒⠉
   │   ⢀⡠⠤⠒⠉
 0 ┤⠤⠒●⠁
   └┬─────┬──────┬─────┬─────┬
    0     1      2     3     4
           Distance (km)
1 MHz
● up   ■ seen`
	if got, err := f.Unicode(30, 12, false); got != want || err != nil {
		t.Errorf("got %v\n%s", err, got)
	}
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")

func TestUnicodeChartFitsTheTerminal(t *testing.T) {
	lines := figureOf(sampled(strings.Repeat("long ", 8), 50, math.Sin), sampled("\x1b[2J", 50, math.Cos))
	lines.Title, lines.Rules, lines.Notes = strings.Repeat("x", 30), []Rule{{At: 0.5, Label: strings.Repeat("y", 300)}}, []Note{{X: 0, Y: 0, Text: "corner"}}
	regions := heatMap([]float64{0, 1}, []float64{0, 1}, math.Max)
	regions.Field.Regions = []string{"a", "b"}
	for _, f := range []*Figure{lines, regions, heatMap([]float64{0, 1}, []float64{0, 1}, math.Hypot)} {
		for _, columns := range []int{24, 41, 80, 200} {
			for _, coloured := range []bool{false, true} {
				text, err := f.Unicode(columns, 20, coloured)
				if err != nil {
					t.Fatal(err)
				}
				plain := colourCode.ReplaceAllString(text, "")
				if (plain != text) != coloured || strings.Contains(plain, "\x1b") {
					t.Errorf("coloured is %v, but the chart is %q", coloured, text)
				}
				rows := strings.Split(plain, "\n")
				for _, row := range rows {
					if textWidth(row) > columns || len(rows) > 20 {
						t.Fatalf("does not fit %d by 20:\n%s", columns, plain)
					}
				}
			}
		}
	}
	if _, err := lines.Unicode(10, 20, false); err == nil {
		t.Error("a chart was drawn in 10 columns")
	}
}
