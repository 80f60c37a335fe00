package stdlib

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/chart"
)

// Save writes the figure to each path, in the format of its extension: ".png", ".svg" or ".pdf",
// or ".csv" for its data in SI units at full precision. A file is written whole or not at all,
// and the same figure always gives the same bytes.
//
// Example:
//
//	c := Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))
//	Plot(c).Save("loss.svg", "loss.csv")
func (f *Figure) Save(path string, more ...string) {
	f.checkMade()
	paths := append([]string{path}, more...)
	writers := make([]func(io.Writer) error, len(paths))
	for i, path := range paths {
		writers[i] = f.writer(path)
	}
	for i, path := range paths {
		check(cellContext().Err())
		check(host.WriteFile(path, writers[i]))
	}
}

func (f *Figure) writer(path string) func(io.Writer) error {
	c := f.drawing()
	var render func() ([]byte, error)
	switch extension := filepath.Ext(path); strings.ToLower(extension) {
	case ".csv":
		return f.csvWriter(path)
	case ".png":
		render = func() ([]byte, error) { return c.PNG(c.DPI) }
	case ".svg":
		render = c.SVG
	case ".pdf":
		render = c.PDF
	default:
		refuse("cannot save %q: file extension is %q; it must be .png, .svg, .pdf or .csv", path, extension)
	}
	f.warn()
	return func(w io.Writer) error {
		data, err := render()
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
}

func (f *Figure) csvWriter(path string) func(io.Writer) error {
	x, y := f.chart.X.Quantity, f.chart.Y.Quantity
	if g := f.grid; g != nil {
		return func(w io.Writer) error {
			return chart.WriteField(w, x.Or("x"), y.Or("y"), g.z.Or("z"), *f.chart.Field)
		}
	}
	if len(f.curves) == 0 {
		refuse("cannot save %q: the figure has no curves, and so no data", path)
	}

	names := make([]string, len(f.curves))
	for i, c := range f.curves {
		names[i] = joinTraits(stated([]string{columnAxis(c.y, y, f.y != nil).Or("y").Name, c.Label}))
	}
	names = numberRepeats(names)

	// A curve shares the column of X values of the one before it, if they are the same.
	var columns []chart.Column
	for i, c := range f.curves {
		cx, cy := columnAxis(c.x, x, f.x != nil), columnAxis(c.y, y, f.y != nil)
		if i == 0 || !slices.Equal(c.X, f.curves[i-1].X) || c.x.Unit != f.curves[i-1].x.Unit {
			columns = append(columns, chart.Column{Quantity: cx.Or("x"), Values: c.X})
		}
		add := func(values []float64, edge string) {
			name := joinTraits(stated([]string{names[i], edge}))
			columns = append(columns, chart.Column{Quantity: axis{Name: name, Unit: cy.Unit}, Values: values})
		}
		add(c.Y, "")
		if len(c.Low) > 0 {
			add(c.Low, "low")
			add(c.High, "high")
		}
	}
	return func(w io.Writer) error { return chart.WriteColumns(w, columns) }
}

// columnAxis describes a curve's values as the curve does, unless it does not, or the user has
// titled the plot's axis in the same unit.
func columnAxis(curve, plot axis, titled bool) axis {
	if curve == (axis{}) || titled && curve.Unit == plot.Unit {
		return plot
	}
	return curve
}
