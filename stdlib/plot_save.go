package stdlib

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/tabular"
)

// Save writes the figure to each path, in the format of its extension: ".png", ".svg" or ".pdf", or
// ".csv", ".xlsx", ".md" or ".tex" for its data, in their own units and with every digit. A file is
// written whole or not at all, and the same figure always gives the same bytes.
//
// Example:
//
//	c := Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))
//	Plot(c).Save("loss.svg", "loss.csv")
func (f *Figure) Save(path string, more ...string) {
	f.checkMade()
	save(append([]string{path}, more...), f.file)
}

func (f *Figure) file(ctx context.Context, path string) file {
	if data, known := sheetFile(ctx, path, func() tabular.Sheet { return f.sheet(path) }); known {
		return data
	}
	// An interrupted drawing may outlive its cell, so it must not share the figure with the next.
	c := f.drawing().Clone()
	c.Interrupted, c.Provenance = ctx.Err, host.Provenance()
	var render func() ([]byte, error)
	switch extension := filepath.Ext(path); strings.ToLower(extension) {
	case ".png":
		render = func() ([]byte, error) { return c.PNG(c.DPI) }
	case ".svg":
		render = c.SVG
	case ".pdf":
		render = c.PDF
	default:
		refuse("cannot save %q: file extension is %q; it must be .png, .svg, .pdf or .csv (the data also go to .xlsx, .md and .tex)", path, extension)
	}
	return file{warnings: f.warnings(), write: func(w io.Writer) error {
		data, err := render()
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}}
}

// dataColumn is one column of a figure's data.
type dataColumn struct {
	axis
	length int
	value  func(i int) float64
}

func columnOf(a axis, values []float64) dataColumn {
	return dataColumn{a, len(values), func(i int) float64 { return values[i] }}
}

// sheet sets the data of the figure, or of all its panels, side by side.
func (f *Figure) sheet(path string) tabular.Sheet {
	var columns []dataColumn
	for i, p := range f.plots() {
		panel := ""
		if f.panels != nil {
			panel = "panel " + chart.Letter(i)
		}
		columns = append(columns, p.columns(panel)...)
	}
	if len(columns) == 0 {
		refuse("cannot save %q: the figure has no curves, and so no data", path)
	}
	sheet := tabular.Sheet{Cell: func(i, j int) tabular.Cell {
		if i >= columns[j].length {
			return tabular.Text("")
		}
		return tabular.Real(columns[j].value(i))
	}}
	for _, c := range columns {
		sheet.Header, sheet.Rows = append(sheet.Header, c.String()), max(sheet.Rows, c.length)
	}
	return sheet
}

func (f *Figure) columns(panel string) (columns []dataColumn) {
	axes := f.axes()
	if g := f.grid; g != nil {
		n, z := len(g.X), g.z.Or("z")
		z.Name = joinTraits(stated([]string{z.Name, panel}))
		return []dataColumn{
			{columnAxis(g.x, axes.x, f.x != nil).Or("x"), n * len(g.Y), func(k int) float64 { return g.X[k%n] }},
			{columnAxis(g.y, axes.y, f.y != nil).Or("y"), n * len(g.Y), func(k int) float64 { return g.Y[k/n] }},
			{z, n * len(g.Y), func(k int) float64 { return g.Z[k/n][k%n] }},
		}
	}

	names, ys := make([]string, len(f.curves)), make([]axis, len(f.curves))
	for i, c := range f.curves {
		if ys[i] = columnAxis(c.y, axes.y, f.y != nil); c.right {
			ys[i] = columnAxis(c.y, axes.right, f.right != nil)
		}
		names[i] = joinTraits(stated([]string{ys[i].Or("y").Name, c.Label, panel}))
	}
	settings := hiddenSettings(f.curves)
	for i, name := range numberRepeats(slices.Clone(names)) {
		if name != names[i] { // say what the number stands for
			names[i] = joinTraits(append([]string{name}, settings[i]...))
		}
	}

	// A curve shares the column of X values of the one before it, if they are the same.
	for i, c := range f.curves {
		if i == 0 || !slices.Equal(c.X, f.curves[i-1].X) || c.x.Unit != f.curves[i-1].x.Unit {
			columns = append(columns, columnOf(columnAxis(c.x, axes.x, f.x != nil).Or("x"), c.X))
		}
		add := func(values []float64, edge string) {
			columns = append(columns, columnOf(axis{Name: joinTraits(stated([]string{names[i], edge})), Unit: ys[i].Unit}, values))
		}
		add(c.Y, "")
		if len(c.Low) > 0 {
			add(c.Low, "low")
			add(c.High, "high")
		}
	}
	return columns
}

// columnAxis describes a curve's values as the curve does, unless it does not, or the user has
// titled the plot's axis in the same unit.
func columnAxis(curve, plot axis, titled bool) axis {
	if curve == (axis{}) || titled && curve.Unit == plot.Unit {
		return plot
	}
	return curve
}
