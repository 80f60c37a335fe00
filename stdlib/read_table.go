package stdlib

import (
	"fmt"
	"math"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/datafile"
	"groundwave/stdlib/internal/tabular"
)

// Data is a table of measurements, read by [ReadTable].
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("distance_km,field_dBuV_m\n10,88.1\n50,70.4\n"), 0o666)
//	var run Data = ReadTable("run.csv")
//	fmt.Println(run.Column("field"))
type Data struct {
	title string
	table *datafile.Table
}

// ReadTable reads any table with a header, such as measured loss or field against distance or
// frequency. For formats and choices see [ReadStack].
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("Range (km);Path loss (dB)\n10;46,6\n50;61,2\n"), 0o666)
//	ReadTable("run.csv")
func ReadTable(path string, choices ...string) Data {
	return Data{fileTitle(path, choices), must(source(path, choices).Table())}
}

// Column returns the numbers under a heading, in SI units; a field strength is in dB(µV/m). The name
// may leave out the unit, and "distance", "frequency", "loss", "path loss", "basic loss" and "field"
// each find the usual headings for that quantity. An empty cell gives NaN, with a warning.
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("Range (km),Loss (dB)\n10,46.6\n50,61.2\n"), 0o666)
//	fmt.Println(ReadTable("run.csv").Column("distance"))
func (d Data) Column(name string) []float64 {
	values, _ := d.numbers(name)
	return values
}

// Text returns the cells under a heading as they are written.
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("site,loss_dB\ncamp,46.6\nridge,61.2\n"), 0o666)
//	fmt.Println(ReadTable("run.csv").Text("site"))
func (d Data) Text(name string) []string {
	c := d.column(name)
	cells := make([]string, d.table.Len())
	for i := range cells {
		cells[i] = c.Text(i)
	}
	return cells
}

// Curve returns one column against another, drawn as markers and named after the file.
// The names are those that [Data.Column] takes.
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("distance_km,path_loss_dB\n10,46.6\n50,61.2\n"), 0o666)
//	model := Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(5*Km, 100*Km, 50))
//	Plot(model, ReadTable("run.csv").Curve("distance", "loss"))
func (d Data) Curve(x, y string) Curve {
	xs, xAxis := d.numbers(x)
	ys, yAxis := d.numbers(y)
	return newCurve(xAxis, xs, yAxis, ys, d.title).Markers()
}

func (d Data) column(name string) *datafile.Column {
	if d.table == nil {
		refuse("the Data is empty; make it with ReadTable")
	}
	return must(d.table.Named(name))
}

func (d Data) numbers(name string) ([]float64, axis) {
	c := d.column(name)
	values := make([]float64, d.table.Len())
	var gaps []int
	for i := range values {
		if c.Missing(i) {
			values[i], gaps = math.NaN(), append(gaps, i)
		} else {
			values[i] = must(c.Number(i))
		}
	}
	if len(gaps) > 0 {
		c.Warnf(gaps[0], "a missing value is read as NaN (%d of the %d in this column are missing)", len(gaps), len(values))
	}
	if known, ok := quantityAxes[c.Quantity]; ok {
		return values, known
	}
	return values, axis{Name: c.Title, Unit: c.Unit}
}

// quantityAxes lets measurements share a plot with a link's curves.
var quantityAxes = map[*datafile.Quantity]axis{
	datafile.Distance: distanceAxis, datafile.Frequency: frequencyAxis, datafile.Thickness: thicknessAxis,
	datafile.PathLoss: pathLossAxis, datafile.BasicLoss: basicLossAxis, datafile.Field: fieldAxis,
}

func (d Data) cells() tabular.Table {
	if d.table == nil {
		return tabular.Table{Title: "no data"}
	}
	t := tabular.Table{Title: fmt.Sprintf("%s: %d rows", d.title, d.table.Len())}
	for _, c := range d.table.Columns {
		t.Header = append(t.Header, c.Heading)
	}
	t.Rows = tabular.Shorten(d.table.Len(), shownRows, func(i int) (row []string) {
		for _, c := range d.table.Columns {
			row = append(row, c.Text(i))
		}
		return row
	})
	return t
}

// String gives the start and end of the table, as written in the file.
func (d Data) String() string { return d.cells().Text() }

// Display gives the start and end of the table, in text and HTML.
func (d Data) Display() host.Display { return d.cells().Display() }
