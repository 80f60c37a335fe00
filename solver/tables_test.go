package solver

import (
	"encoding/csv"
	"math/cmplx"
	"os"
	"strconv"
	"strings"
	"testing"
)

// row is one line of a table, by column name.
type row struct {
	t     testing.TB
	cells map[string]string
}

func readTable(t testing.TB, path string) []row {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: %d lines, error %v", path, len(records), err)
	}
	var rows []row
	for _, record := range records[1:] {
		r := row{t, map[string]string{}}
		for i, name := range records[0] {
			r.cells[strings.Trim(name, " \ufeff")] = record[i]
		}
		rows = append(rows, r)
	}
	return rows
}

func (r row) parse(text string) float64 {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		r.t.Fatal(err)
	}
	return v
}

func (r row) number(column string) float64 { return r.parse(r.cells[column]) }

func (r row) complex(column string) complex128 {
	return complex(r.number(column+"_re"), r.number(column+"_im"))
}

// stack reads "eps_r:sigma:thickness|…", which ends with the half-space.
func (r row) stack(text string) Stack {
	var layers []Layer
	for layer := range strings.SplitSeq(text, "|") {
		v := strings.Split(layer, ":")
		layers = append(layers, Layer{Material{EpsR: r.parse(v[0]), Sigma: r.parse(v[1])}, r.parse(v[2])})
	}
	last := len(layers) - 1
	return Stack{layers[:last], layers[last].Material}
}

// link reads the columns freq_hz and layers.
func (r row) link() Link {
	return Link{Freq: r.number("freq_hz"), Ground: r.stack(r.cells["layers"])}
}

// failer is a test or a property check.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func prepare(t failer, link Link) *Propagation {
	t.Helper()
	p, err := link.Prepare()
	if err != nil {
		t.Fatalf("%+v: %v", link, err)
	}
	return p
}

func pointAt(t failer, link Link, d float64) Point {
	t.Helper()
	point, err := prepare(t, link).At(d)
	if err != nil {
		t.Fatalf("%+v: %v", link, err)
	}
	return point
}

func relativeError(got, want complex128) float64 { return cmplx.Abs(got-want) / cmplx.Abs(want) }

// iceOnSea is the report's ground.
func iceOnSea(thickness float64) Stack { return Stack{[]Layer{{SeaIce, thickness}}, Seawater} }

// path reads the column sections, "length@layers;…".
func (r row) path() (path Path, length float64) {
	for section := range strings.SplitSeq(r.cells["sections"], ";") {
		metres, layers, _ := strings.Cut(section, "@")
		path = append(path, Section{r.stack(layers), r.parse(metres)})
		length += r.parse(metres)
	}
	return path, length
}
