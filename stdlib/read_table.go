package stdlib

import (
	"fmt"
	"math"
	"strings"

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

// Column returns the numbers under a heading, in SI units; a field strength is in dB(µV/m), but its
// error in V/m. The name may leave out the unit and any remark, and "distance", "frequency", "loss",
// "path loss", "basic loss" and "field" each find the usual headings for that quantity. An empty cell
// or a mark such as −9999 gives NaN, with a warning.
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("Range (km),Loss (dB)\n10,46.6\n50,61.2\n"), 0o666)
//	fmt.Println(ReadTable("run.csv").Column("distance"))
func (d Data) Column(name string) []float64 {
	return must(d.column(name).Values(d.table.Len()))
}

// Has reports whether any column answers to a name, as [Data.Column] takes it.
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("Range (km),Loss (dB)\n10,46.6\n50,61.2\n"), 0o666)
//	run := ReadTable("run.csv")
//	fmt.Println(run.Has("loss"), run.Has("field"))
func (d Data) Has(name string) bool { return d.read().HasNamed(name) }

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
		cells[i] = c.Plain(i)
	}
	return cells
}

// Curve returns one column against another, drawn as markers and named after the file.
// The names are those that [Data.Column] takes. In a file that a figure saved, y may also be a
// curve's label; the curve comes back with its own X values, and with its band if it had one.
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("distance_km,path_loss_dB\n10,46.6\n50,61.2\n"), 0o666)
//	model := Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(5*Km, 100*Km, 50))
//	Plot(model, ReadTable("run.csv").Curve("distance", "loss"))
func (d Data) Curve(x, y string) Curve {
	c, _ := d.curve(x, y)
	return c
}

// ErrorBars is [Data.Curve] with bars that reach above and below each point by the value in a third
// column. That may be in any unit of y's kind, in % of y, or in dB. With no unit it has y's own.
// A bar in mV/m is even about a field in mV/m, and so uneven in dB(µV/m).
//
// Example:
//
//	import "os"
//	os.WriteFile("run.csv", []byte("distance_km,field (mV/m),error (mV/m)\n10,25,3\n50,1.1,0.4\n"), 0o666)
//	Plot(ReadTable("run.csv").ErrorBars("distance", "field", "error"))
func (d Data) ErrorBars(x, y, errors string) Curve {
	c, ys := d.curve(x, y)
	column := d.column(errors).AsError(ys)
	sizes := must(column.Values(len(c.Y)))
	inDecibels := c.y.Unit == fieldAxis.Unit || c.y.Unit == "dB"
	c.Low, c.High = make([]float64, len(c.Y)), make([]float64, len(c.Y))
	for i, v := range c.Y {
		size := sizes[i]
		if size < 0 {
			check(column.Errorf(i, "the error is %s; it must be at least 0", column.Text(i)))
		}
		switch {
		case column.Unit == "%" && c.y.Unit != "%":
			size /= 100
		case column.Unit == "V/m" && c.y.Unit == fieldAxis.Unit:
			size /= math.Pow(10, v/20-6)
		case column.Unit == c.y.Unit || column.Unit == "dB" && inDecibels || c.y.Unit == "" && column.Written.Symbol == "":
			c.Low[i], c.High[i] = v-size, v+size
			continue
		default:
			check(column.Errorf(i, "an error in %s does not go with %q", column.Unit, ys.Heading))
		}
		// The size is now a share of the value.
		if c.y.Unit != fieldAxis.Unit {
			c.Low[i], c.High[i] = v-size*math.Abs(v), v+size*math.Abs(v)
			continue
		}
		const leastShare = 0.01
		if size > 1-leastShare {
			column.Warnf(i, "the error is as large as the field, so the bar is cut off 40 dB below it")
		}
		c.Low[i], c.High[i] = v+20*math.Log10(max(1-size, leastShare)), v+20*math.Log10(1+size)
	}
	return c
}

// curve also returns the column of Y values.
func (d Data) curve(x, y string) (Curve, *datafile.Column) {
	xs, ys, err := d.read().Pair(x, y)
	check(err)
	n := d.table.Len()
	for n > 0 && xs.Text(n-1) == "" && ys.Text(n-1) == "" { // beside a longer curve
		n--
	}
	xValues, yValues := must(xs.Values(n)), must(ys.Values(n))
	c := newCurve(axisOf(xs), xValues, axisOf(ys), yValues, d.title, ys.LabelAmongOthers())
	if band := ys.Band(); band != nil {
		c.Low, c.High = must(band[0].Values(n)), must(band[1].Values(n))
	}
	return c.Markers(), ys
}

func (d Data) read() *datafile.Table {
	if d.table == nil {
		refuse("the Data is empty; make it with ReadTable")
	}
	return d.table
}

func (d Data) column(name string) *datafile.Column { return must(d.read().Named(name)) }

// axisOf describes the numbers that a column has given.
func axisOf(c *datafile.Column) axis {
	if known, ok := quantityAxes[c.Quantity]; ok {
		return known
	}
	name, _, _ := strings.Cut(c.Title(), ", ")
	return axis{Name: name, Unit: c.Unit}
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
