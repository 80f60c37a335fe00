package chartfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/geo"
)

var tileName = pattern(`(?i)([NS])(\d\d)_?([EW])(\d\d\d)`)

// readSRTM reads a square degree of big-endian 16-bit heights, from the north-west. The outer ones lie on
// its edges, and only the file's name says where it is.
func (r *reader) readSRTM() error {
	const void = -32768
	name := tileName().FindStringSubmatch(strings.ToUpper(filepath.Base(r.path)))
	if name == nil {
		return errors.New("an SRTM tile's name must give its south-west corner, as N44W072.hgt does")
	}
	signed := func(hemisphere, digits string) float64 {
		v, _ := strconv.ParseFloat(digits, 64)
		if hemisphere == "S" || hemisphere == "W" {
			return -v
		}
		return v
	}
	south, west := signed(name[1], name[2]), signed(name[3], name[4])
	if south < -90 || south > 89 || west < -180 || west > 179 {
		return fmt.Errorf("its name puts it at %s, which is not on the earth", name[0])
	}
	columns := int(math.Sqrt(float64(r.size / 2)))
	rows := columns
	if r.size == 2*1801*3601 { // halved in longitude, beyond 50°
		columns, rows = 1801, 3601
	}
	if columns < 2 || r.size != 2*int64(columns)*int64(rows) {
		return fmt.Errorf("it has %d bytes, but an SRTM tile is a square of 2-byte heights, 1201 or 3601 on a side", r.size)
	}
	if err := checkCells(columns, rows); err != nil {
		return err
	}
	data, err := os.ReadFile(r.path)
	if err != nil || int64(len(data)) != r.size {
		return cmp.Or(err, errors.New("it changed while it was read"))
	}
	values := make([]float64, columns*rows)
	for i := range values {
		if values[i] = float64(int16(binary.BigEndian.Uint16(data[2*i:]))); values[i] == void {
			values[i] = math.NaN()
		}
	}
	r.chart.Name, r.chart.Unit = "elevation", "m"
	cell := geo.Point{X: 1 / float64(columns-1), Y: -1 / float64(rows-1)}
	return r.setGrid(values, columns, rows, geo.Point{X: west - cell.X/2, Y: south + 1 - cell.Y/2}, cell, "EPSG:4326")
}

var asciiKeys = []string{"ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}

// readASCIIGrid reads ESRI's format: lines of a key and a number, then the rows from the north.
func (r *reader) readASCIIGrid() error {
	text, err := r.text()
	if err != nil {
		return err
	}
	header := map[string]float64{}
	for line := range bytes.Lines(text) {
		words := bytes.Fields(line[:min(len(line), 200)])
		if len(words) > 0 {
			key := strings.ToLower(string(words[0]))
			if !slices.Contains(asciiKeys, key) {
				break
			}
			if header[key], err = asciiNumber(words[len(words)-1]); err != nil {
				return fmt.Errorf("its %s is %q, which is not a number", key, words[len(words)-1])
			}
		}
		text = text[len(line):]
	}
	// need returns the first of some keys that the header has.
	need := func(keys ...string) float64 {
		for _, key := range keys {
			if v, given := header[key]; given {
				return v
			}
		}
		err = cmp.Or(err, fmt.Errorf("its header has no %s", keys[0]))
		return 0
	}
	columns, rows := int(min(need("ncols"), 1e15)), int(min(need("nrows"), 1e15))
	cell := geo.Point{X: need("cellsize", "dx"), Y: need("cellsize", "dy")}
	corner := geo.Point{X: need("xllcorner", "xllcenter"), Y: need("yllcorner", "yllcenter")}
	if err = cmp.Or(err, checkCells(columns, rows)); err != nil {
		return err
	}
	if !(cell.X > 0 && cell.Y > 0) {
		return fmt.Errorf("its cellsize is %g; it must be above 0", min(cell.X, cell.Y))
	}
	if _, given := header["xllcorner"]; !given {
		corner.X -= cell.X / 2
	}
	if _, given := header["yllcorner"]; !given {
		corner.Y -= cell.Y / 2
	}
	fill, given := header["nodata_value"]
	if !given {
		fill = -9999
	}
	values, err := asciiCells(bytes.FieldsSeq(text), columns, rows, len(text)/2+1, fill)
	if err != nil {
		return err
	}
	var system []byte
	if path := r.beside(".prj"); path != "" {
		if system, err = readStart(path, 1<<16); err != nil {
			return err
		}
		if words := strings.Fields(strings.ToUpper(string(system))); len(words) > 1 && words[1] == "GEOGRAPHIC" { // ArcInfo's own form
			system = []byte("EPSG:4326")
		}
	}
	origin := geo.Point{X: corner.X, Y: corner.Y + float64(rows)*cell.Y}
	return r.setGrid(values, columns, rows, origin, geo.Point{X: cell.X, Y: -cell.Y}, string(bytes.TrimPrefix(system, byteOrderMark)))
}

// asciiCells reads a grid's numbers from its words, of which there are at most so many.
func asciiCells(words iter.Seq[[]byte], columns, rows, most int, fill float64) ([]float64, error) {
	values := make([]float64, 0, min(columns*rows, most))
	for word := range words {
		if len(values) == columns*rows {
			return nil, fmt.Errorf("it has more than the %d × %d values that its header gives", columns, rows)
		}
		v, err := asciiNumber(word)
		if err != nil {
			return nil, fmt.Errorf("row %d, column %d of its grid is %.20q, which is not a number", len(values)/columns+1, len(values)%columns+1, word)
		}
		if float32(v) == float32(fill) { // the header may have more digits than the cells
			v = math.NaN()
		}
		values = append(values, v)
	}
	if len(values) < columns*rows {
		return nil, fmt.Errorf("it ends after %d of the %d × %d values that its header gives", len(values), columns, rows)
	}
	return values, nil
}

// asciiNumber also takes a decimal comma, which ArcGIS writes in some countries.
func asciiNumber(word []byte) (float64, error) {
	return strconv.ParseFloat(strings.Replace(string(word), ",", ".", 1), 64)
}
