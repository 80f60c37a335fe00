// Package chartfile reads charts from files: the simple formats by itself, and the others through GDAL.
// It knows a format by the file's content, or where that has no signature by the extension.
package chartfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geo/gdal"
)

// Limits on one chart.
const (
	mostCells = 30_000_000 // of a grid, at 8 bytes each
	mostText  = gdal.MostOutput
)

// Chart is a file's numbers, with what it says of them.
type Chart struct {
	geo.Chart
	Name        string // of the variable, field or column; may be empty
	Description string
	Unit        string // SI, if it is one that can be converted; may be empty
	Form        string // such as "grid of 361 × 361 cells"
	System      string // the name of its projection
	Low, High   float64

	path string
}

// reader is one reading of one file.
type reader struct {
	ctx  context.Context
	path string
	size int64
	choices
	warn  func(message string)
	desk  *gdal.Desk // once it is needed
	chart Chart
}

// Read reads a local file. The choices settle what the file leaves open.
func Read(ctx context.Context, path string, choices []string, warn func(message string)) (*Chart, error) {
	r := &reader{ctx: ctx, path: path, chart: Chart{path: path, System: "latitude and longitude"}}
	r.warn = func(message string) { warn(path + ": " + message) }
	defer func() {
		if r.desk != nil {
			r.desk.Close()
		}
	}()
	err := r.parse(choices)
	if err == nil {
		err = r.read(warn)
	}
	if err == nil {
		err = r.finish()
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok && cause.Path == path {
		err = cause.Err
	}
	switch {
	case err == nil:
		return &r.chart, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.As(err, new(tableError)):
		return nil, err
	}
	return nil, fmt.Errorf("cannot read %q: %w", path, err)
}

var (
	remote      = pattern(`^(/vsi|[A-Za-z0-9]{2,}:)`)
	asciiHeader = pattern(`(?i)^(ncols|nrows|[xy]ll(corner|center)|cellsize)[ \t]+[-+.\d]`)
)

func (r *reader) read(warn func(string)) error {
	info, err := os.Stat(r.path)
	switch {
	case err != nil && remote().MatchString(r.path):
		return errors.New("there is no such file, and only local files are opened")
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not an ordinary file")
	}
	r.size = info.Size()
	head, err := readStart(r.path, 512)
	if err != nil {
		return err
	}
	starts := func(signatures ...string) bool {
		return slices.ContainsFunc(signatures, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) })
	}
	text := bytes.TrimSpace(bytes.TrimPrefix(head, byteOrderMark))
	switch extension := strings.ToLower(filepath.Ext(r.path)); {
	case extension == ".hgt":
		return r.readSRTM()
	case starts("CDF\x01", "CDF\x02", "CDF\x05"):
		if err := r.checkClassicLength(head[3]); err != nil {
			return err
		}
		fallthrough
	case starts("\x89HDF\r\n\x1a\n"):
		return r.readNetCDF()
	case starts("II*\x00", "MM\x00*", "II+\x00", "MM\x00+"):
		return r.readGeoTIFF()
	case starts("SQLite format 3\x00"):
		return r.readGeoPackage()
	case starts("\x00\x00\x27\x0a") && extension != ".shx":
		return r.readShapefile()
	case bytes.HasPrefix(text, []byte("{")):
		return r.readGeoJSON()
	case asciiHeader().Match(text):
		return r.readASCIIGrid()
	case extension == ".zip" || starts("\x1f\x8b"):
		return errors.New("it is compressed; unpack it first")
	case extension == ".dbf" || extension == ".shx" || extension == ".prj":
		return errors.New("it only goes with a chart; name the .shp or the grid beside it")
	case bytes.HasPrefix(text, []byte("<")) || starts("GRIB") ||
		slices.Contains([]string{".nc", ".nc4", ".tif", ".tiff", ".gpkg", ".shp", ".json", ".geojson"}, extension):
		return errors.New("its content is not NetCDF, GeoTIFF, a shapefile, GeoPackage, GeoJSON, an ESRI ASCII grid or a table")
	}
	return r.readTable(warn)
}

var byteOrderMark = []byte("\ufeff")

// readStart returns at most the first n bytes of a file.
func readStart(path string, n int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, n))
}

// text returns the whole of a file of text, in which every line ends with a line feed.
func (r *reader) text() ([]byte, error) {
	if r.size > mostText {
		return nil, fmt.Errorf("it has %d MiB of text, and the limit is %d MiB; cut out the part that you need", r.size>>20, mostText>>20)
	}
	text, err := os.ReadFile(r.path)
	for i, b := range text {
		if b == '\r' && !bytes.HasPrefix(text[i+1:], []byte("\n")) {
			text[i] = '\n'
		}
	}
	return bytes.TrimPrefix(text, byteOrderMark), err
}

// beside returns the ordinary file with the same name and another extension, or "".
func (r *reader) beside(extension string) string {
	stem := strings.TrimSuffix(r.path, filepath.Ext(r.path))
	for _, path := range []string{stem + extension, stem + strings.ToUpper(extension)} {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}

// needGDAL opens the desk, for a reason such as "NetCDF".
func (r *reader) needGDAL(reason string) (err error) {
	if r.desk == nil {
		if r.desk, err = gdal.Open(r.ctx); err != nil {
			return fmt.Errorf("%s is read by GDAL, but %w", reason, err)
		}
	}
	return nil
}

// admit hands GDAL the file as "chart" with an extension, and those beside it that have the other extensions.
func (r *reader) admit(format, extension string, others ...string) error {
	err := r.needGDAL(format)
	if err == nil {
		err = r.desk.Admit(r.path, "chart"+extension)
	}
	for _, other := range others {
		// One such as ".tif.aux.xml" follows the file's own extension.
		if path := r.beside(strings.Replace(other, extension+".", filepath.Ext(r.path)+".", 1)); path != "" && err == nil {
			err = r.desk.Admit(path, "chart"+other)
		}
	}
	return err
}

func checkCells(columns, rows int) error {
	if columns < 1 || rows < 1 {
		return fmt.Errorf("its grid has %d × %d cells", columns, rows)
	}
	if columns > mostCells/rows {
		return fmt.Errorf("its grid has %d × %d cells, and the limit is %d million; cut out the part that you need, as with gdal_translate -projwin",
			columns, rows, mostCells/1_000_000)
	}
	return nil
}

// finish drops the user's fill values, converts to SI and finds the range.
func (r *reader) finish() error {
	if len(r.rest) > 0 {
		return fmt.Errorf("the choice %q matches nothing in it", r.rest[0])
	}
	c := &r.chart
	if r.unit != "" && c.Unit != "" && !sameUnit(r.unit, c.Unit) {
		r.warn(fmt.Sprintf("the file gives the unit %q, but the choice of %q is followed", c.Unit, r.unit))
	}
	var convert func(float64) float64
	c.Unit, convert = toSI(cmp.Or(r.unit, c.Unit))
	c.Low, c.High = math.Inf(1), math.Inf(-1)
	values := c.Values()
	for i, v := range values {
		const largest = 1e30 // beyond this are the default fill values of NetCDF and of GIS programs
		if !(math.Abs(v) < largest) || slices.Contains(r.missing, v) {
			values[i] = math.NaN()
			continue
		}
		values[i] = convert(v)
		c.Low, c.High = min(c.Low, values[i]), max(c.High, values[i])
	}
	if c.Low > c.High {
		r.warn("it has no value anywhere")
	}
	return nil
}
