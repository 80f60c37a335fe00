package chart

import (
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func panelsOf(rows, columns int, panels ...*Figure) *Figure {
	f := figureOf()
	f.Rows, f.Columns, f.Panels, f.Height = rows, columns, panels, vg.Length(rows)*6*vg.Centimeter
	return f
}

// randomPanel varies whatever takes room round a frame.
func randomPanel(random *rand.Rand) *Figure {
	size := math.Pow10(random.IntN(12) - 6)
	f := figureOf(sampled([]string{"", "a", "b"}[random.IntN(3)], 5, func(x float64) float64 { return -size * x }))
	switch random.IntN(5) {
	case 0:
		f = heatMap([]float64{0, 1}, []float64{0, size}, math.Hypot)
	case 1:
		f.Right = &Axis{Quantity: Quantity{Name: "right"}}
	case 2:
		f.Title = strings.Repeat("a long title ", 4)
	case 3:
		f.Series[0].Graded = true
	}
	f.X.Name, f.Y.Name = []string{"", "x"}[random.IntN(2)], []string{"", "y"}[random.IntN(2)]
	return f
}

func TestPanelsLineUpAndStayOnTheSheet(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 12 {
		f := panelsOf(2, 2, randomPanel(random), randomPanel(random), randomPanel(random), randomPanel(random))
		s, err := f.layOutPanels()
		if err != nil {
			t.Fatal(err)
		}
		a, b, c, d := s.pages[0], s.pages[1], s.pages[2], s.pages[3]
		for _, gap := range []vg.Point{
			a.frame.Size().Sub(b.frame.Size()), a.frame.Size().Sub(c.frame.Size()), a.frame.Size().Sub(d.frame.Size()),
			{X: a.frame.Min.X - c.frame.Min.X, Y: a.frame.Min.Y - b.frame.Min.Y},
			{X: b.frame.Min.X - d.frame.Min.X, Y: c.frame.Min.Y - d.frame.Min.Y},
		} {
			if distance(gap, vg.Point{}) > 0.01 {
				t.Errorf("trial %d: frames are %v points out of line", trial, gap)
			}
		}
		if a.box.Min.X < 0 || a.box.Max.Y > s.size.Y || d.box.Max.X > s.size.X || d.box.Min.Y < 0 || a.box.Max.X > b.box.Min.X || c.box.Max.Y > a.box.Min.Y {
			t.Errorf("trial %d: the panels %v, %v, %v and %v overlap or leave the sheet, %v", trial, a.box, b.box, c.box, d.box, s.size)
		}
		for _, columns := range []int{24, 80} {
			text, _ := f.Unicode(columns, 30, true)
			for line := range strings.SplitSeq(text, "\n") {
				if visibleWidth(line) > columns {
					t.Fatalf("trial %d: a line is wider than %d columns:\n%s", trial, columns, text)
				}
			}
		}
	}
}

func TestPanelsKeepTheirSignsInPDF(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext, of poppler-utils, is not installed")
	}
	falling := figureOf(sampled(awkwardText, 5, func(x float64) float64 { return -10 * x }))
	read := exec.Command("pdftotext", "-", "-")
	read.Stdin = strings.NewReader(string(rendered(t, panelsOf(1, 2, falling, falling), "pdf")))
	text, err := read.Output()
	for _, want := range []string{"(a)", "(b)", "−10", "−30°", "µV/m"} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("the PDF has no %q: %q, %v", want, text, err)
		}
	}
}
