package stdlib

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/tabular"
)

// Grid is a function of two variables, sampled: Z[j][i] is its value at X[i], Y[j].
// Make one with [SweepGrid], and draw it with [HeatMap].
//
// Example:
//
//	g := Grid{X: []float64{1, 2, 3}, Y: []float64{10, 20}, Z: [][]float64{{11, 12, 13}, {21, 22, 23}}}
//	fmt.Println(g.Z[1][2])
type Grid struct {
	X, Y  []float64
	Z     [][]float64 // one row for each value of Y
	Label string      // the title of its map or table

	x, y, z axis
	dress   func(*chart.Figure) // if set, adds to its map what the values lie over, such as a coast
}

// newGrid copies xs and ys, and keeps zs, which has one row for each of ys.
func newGrid(x axis, xs []float64, y axis, ys []float64, z axis, zs [][]float64, traits ...string) Grid {
	return Grid{X: slices.Clone(xs), Y: slices.Clone(ys), Z: zs, Label: joinTraits(stated(traits)), x: x, y: y, z: z}
}

func (g Grid) clone() Grid {
	g.X, g.Y, g.Z = slices.Clone(g.X), slices.Clone(g.Y), slices.Clone(g.Z)
	for j, row := range g.Z {
		g.Z[j] = slices.Clone(row)
	}
	return g
}

// shapeError says how Z fails to match X and Y, if it does.
func (g Grid) shapeError() error {
	if len(g.Z) != len(g.Y) {
		return fmt.Errorf("the grid has %d rows in Z and %d Y values; it needs a row for each", len(g.Z), len(g.Y))
	}
	for j, row := range g.Z {
		if len(row) != len(g.X) {
			return fmt.Errorf("the grid has %d values in Z[%d] and %d X values; it needs one for each", len(row), j, len(g.X))
		}
	}
	return nil
}

// XAxis returns the grid with its X values described, as [Curve.XAxis] does for a curve.
//
// Example:
//
//	xs := LinSpace(0, 4*Km, 3)
//	SweepGrid(xs, xs, math.Hypot).XAxis("East", "m")
func (g Grid) XAxis(name, unit string) Grid {
	g.x = renamed(g.x, name, unit)
	return g.clone()
}

// YAxis returns the grid with its Y values described.
//
// Example:
//
//	xs := LinSpace(0, 4*Km, 3)
//	SweepGrid(xs, xs, math.Hypot).YAxis("North", "m")
func (g Grid) YAxis(name, unit string) Grid {
	g.y = renamed(g.y, name, unit)
	return g.clone()
}

// ZAxis returns the grid with its Z values described. This titles the colour bar of its map.
//
// Example:
//
//	xs := LinSpace(0, 4*Km, 3)
//	SweepGrid(xs, xs, math.Hypot).ZAxis("Range", "m")
func (g Grid) ZAxis(name, unit string) Grid {
	g.z = renamed(g.z, name, unit)
	return g.clone()
}

// Curves returns the rows of the grid: a curve of Z against X for each value of Y, which labels it.
//
// Example:
//
//	g := SweepGrid(LinSpace(0, 2, 50), []float64{1, 2, 3}, math.Pow).YAxis("power", "")
//	Plot(g.Curves()...)
func (g Grid) Curves() []Curve {
	check(g.shapeError())
	curves := make([]Curve, len(g.Y))
	quantity, conversion := g.y.Or("y").Suited(g.Y...)
	for j, y := range g.Y {
		row := strings.TrimSpace(quantity.Name + " = " + shown(conversion.Of(y)) + " " + quantity.Unit)
		curves[j] = newCurve(g.x, g.X, g.z, slices.Clone(g.Z[j]), row, g.Label)
	}
	return curves
}

// Min returns the point of the grid with the least Z, passing over NaN.
//
// Example:
//
//	xs := LinSpace(-1, 1, 21)
//	fmt.Println(SweepGrid(xs, xs, math.Hypot).Min())
func (g Grid) Min() (x, y, z float64) { return g.extreme(-1) }

// Max returns the point of the grid with the greatest Z, passing over NaN.
//
// Example:
//
//	xs := LinSpace(0, 1, 11)
//	fmt.Println(SweepGrid(xs, xs, math.Hypot).Max())
func (g Grid) Max() (x, y, z float64) { return g.extreme(1) }

func (g Grid) extreme(sign float64) (x, y, z float64) {
	check(g.shapeError())
	z = math.NaN()
	for j, row := range g.Z {
		if i := extremeIndex(row, sign); i >= 0 && !(sign*row[i] <= sign*z) {
			x, y, z = g.X[i], g.Y[j], row[i]
		}
	}
	if math.IsNaN(z) {
		refuse("the grid has no Z value that is a number")
	}
	return x, y, z
}

// Save writes the grid's heat map or its data, in the formats of [Figure.Save]. The data have a row
// of x, y and z for each point.
//
// Example:
//
//	xs := LinSpace(0, 1, 11)
//	SweepGrid(xs, xs, math.Hypot).Save("grid.csv")
func (g Grid) Save(path string, more ...string) { HeatMap(g).Save(path, more...) }

func (g Grid) table() tabular.Table {
	const shownColumns = 6
	t := tabular.Table{Title: g.Label}
	if err := g.shapeError(); err != nil {
		t.Notes = []string{err.Error()}
		return t
	}
	var extremes []float64
	for _, row := range g.Z {
		if i := extremeIndex(row, 1); i >= 0 {
			extremes = append(extremes, row[i], row[extremeIndex(row, -1)])
		}
	}
	xHeading, xCell := column(g.x.Or("x"), g.X)
	yHeading, yCell := column(g.y.Or("y"), g.Y)
	zHeading, zCell := column(g.z.Or("z"), extremes)
	line := func(first string, values []float64, cell func(float64) string) []string {
		cells := tabular.Shorten(len(values), shownColumns, func(i int) []string { return []string{cell(values[i])} })
		return append([]string{first}, slices.Concat(cells...)...)
	}
	t.Header = line("", g.X, xCell)
	t.Rows = tabular.Shorten(len(g.Y), shownRows, func(j int) []string { return line(yCell(g.Y[j]), g.Z[j], zCell) })
	t.Notes = []string{fmt.Sprintf("%s at %d × %d points: %s across, %s down", zHeading, len(g.X), len(g.Y), xHeading, yHeading)}
	return t
}

// String gives the corners of the grid as a table.
func (g Grid) String() string { return g.table().Text() }

// Display gives the corners of the grid as a table, in text and HTML.
func (g Grid) Display() host.Display { return g.table().Display() }
