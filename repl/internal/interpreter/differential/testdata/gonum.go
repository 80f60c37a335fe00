// Gonum and the vocabulary, calling back into scripts.
package main

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	. "groundwave/stdlib"
)

type hilbert int

func (h hilbert) Dims() (int, int)    { return int(h), int(h) }
func (h hilbert) At(i, j int) float64 { return 1 / float64(i+j+1) }
func (h hilbert) T() mat.Matrix       { return h }

type parabola struct{}

func (parabola) Len() int                    { return 4 }
func (parabola) XY(i int) (float64, float64) { return float64(i), float64(i * i) }

type station struct {
	Link
	name string
}

func main() {
	var square mat.Dense
	square.Mul(hilbert(2), hilbert(2).T())
	fmt.Printf("%.4f\n%.6f\n", mat.Formatted(&square), quad.Fixed(func(x float64) float64 { return x * x }, 0, 3, 8, nil, 2))
	result, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 { return (x[0] - 2) * (x[0] - 2) }}, []float64{0}, nil, &optimize.NelderMead{})
	fmt.Printf("%.3f %v %v\n", result.X, err, floats.Sum(LinSpace(0, 1, 3)))

	p := plot.New()
	line, _ := plotter.NewLine(parabola{})
	line.Width, p.Title.Text = 2*vg.Millimeter, "title"
	p.Add(line)
	fmt.Println(line.XYs, p.Y.Max, line.Width.Points(), plotter.XYs{{1, 2}, {Y: 3}})

	s := station{Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}, "north"}
	s.TxHeight++
	loss := s.PathLoss
	s.Freq *= 2
	fmt.Printf("%.6f %.6f %v\n", loss(100*Km), s.PathLoss(100*Km), s.Ground == Seawater)
}
