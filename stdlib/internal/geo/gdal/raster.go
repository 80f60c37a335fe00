package gdal

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Raster is what gdalinfo says of a data set.
type Raster struct {
	Size             [2]int
	GeoTransform     []float64 // x = [0] + [1]·column + [2]·row, and y likewise from [3]
	CoordinateSystem struct{ WKT string }
	Metadata         Metadata
	Bands            []Band
}

// Band is one layer of a raster.
type Band struct {
	Band                    int // from 1
	Block                   [2]int
	Type, Description, Unit string
	NoDataValue             *Number
	Scale, Offset           *Number
	Mask                    struct{ Flags []string }
	Metadata                Metadata
}

// Metadata is items in named domains. Most are in the domain "".
type Metadata map[string]items

type items map[string]string

// UnmarshalJSON passes over a domain that is XML or JSON.
func (m *items) UnmarshalJSON(text []byte) error {
	_ = json.Unmarshal(text, (*map[string]string)(m))
	return nil
}

// Number is written as a string if it is not finite.
type Number float64

// UnmarshalJSON takes either form.
func (n *Number) UnmarshalJSON(text []byte) error {
	v, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*n = Number(v)
	return err
}

// Or returns the number, if there is one.
func (n *Number) Or(otherwise float64) float64 {
	if n == nil {
		return otherwise
	}
	return float64(*n)
}

// Describe examines a data set on the desk.
func (d *Desk) Describe(dataset string) (*Raster, error) {
	r := new(Raster)
	return r, d.ask(r, "gdalinfo", "-json", "-noct", "-norat", "-nogcp", "-nofl", dataset)
}

// Cells fills values with the numbers of a band, such as "3" or "mask,3", as they are stored, a row at a time.
func (d *Desk) Cells(values []float64, dataset, band string) error {
	// The copy is given corners of its own, since its format cannot hold every way that a grid may lie.
	args := []string{"-q", "-a_ullr", "0", "1", "1", "0", "-of", "ENVI", "-ot", "Float64", "-b", band, dataset, "cells.bin"}
	if strings.HasPrefix(dataset, "NETCDF:") {
		args = append(args, "-oo", "HONOUR_VALID_RANGE=NO")
	}
	if _, err := d.run(nil, "gdal_translate", args...); err != nil {
		return err
	}
	f, err := os.Open(filepath.Join(d.folder, "cells.bin"))
	if err != nil {
		return err
	}
	defer f.Close()
	in := bufio.NewReaderSize(f, 1<<16)
	var cell [8]byte
	for i := range values {
		if _, err := io.ReadFull(in, cell[:]); err != nil {
			return fmt.Errorf("GDAL gave %d of its %d cells", i, len(values))
		}
		values[i] = math.Float64frombits(binary.NativeEndian.Uint64(cell[:]))
	}
	return nil
}
