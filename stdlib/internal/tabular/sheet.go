package tabular

import (
	"context"
	"math"
	"slices"
	"strconv"
)

// Sheet is the rows and columns of a file. Its numbers are written with every digit.
type Sheet struct {
	Header     []string
	Rows       int
	Cell       func(row, column int) Cell
	Provenance string // lines for the file's metadata or comments; CSV has no place for them
}

// Cell is text or a number.
type Cell struct {
	kind  cellKind
	text  string
	value complex128
}

type cellKind int

const (
	textCell cellKind = iota
	wholeCell
	realCell
	complexCell
)

// Text returns a cell of text.
func Text(s string) Cell { return Cell{text: s} }

// Whole returns the cell of an integer, given in decimal digits.
func Whole(digits string) Cell { return Cell{kind: wholeCell, text: digits} }

// Real returns the cell of a real number.
func Real(v float64) Cell { return Cell{kind: realCell, value: complex(v, 0)} }

// Pair returns the cell of a complex number.
func Pair(z complex128) Cell { return Cell{kind: complexCell, value: z} }

// Rounded writes the cell to a number of significant digits. An integer keeps all of its own.
func (c Cell) Rounded(digits int) string {
	return c.written(func(v float64) string { return Number(v, digits) })
}

func (c Cell) written(number func(float64) string) string {
	switch c.kind {
	case realCell:
		return number(real(c.value))
	case complexCell:
		return complexText(c.value, number)
	}
	return c.text
}

// exact writes the fewest digits that read back as v.
func exact(v float64) string {
	if size := math.Abs(v); size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// eachRow visits the rows in order, until an error or an interrupt. It reuses the slice.
func (s Sheet) eachRow(ctx context.Context, visit func(i int, row []Cell) error) error {
	row := make([]Cell, len(s.Header))
	for i := range s.Rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j := range row {
			row[j] = s.Cell(i, j)
		}
		if err := visit(i, row); err != nil {
			return err
		}
	}
	return nil
}

// columnHas reports whether a column has a cell of one of the kinds.
func (s Sheet) columnHas(j int, kinds ...cellKind) bool {
	for i := range s.Rows {
		if slices.Contains(kinds, s.Cell(i, j).kind) {
			return true
		}
	}
	return false
}

func (s Sheet) numeric(j int) bool { return s.columnHas(j, wholeCell, realCell, complexCell) }

// inReals makes two columns of each that holds a complex number, which no spreadsheet can compute with.
func (s Sheet) inReals() Sheet {
	type source struct {
		column    int
		imaginary bool
	}
	var sources []source
	split := s
	split.Header = nil
	for j, heading := range s.Header {
		if s.columnHas(j, complexCell) {
			split.Header, sources = append(split.Header, "Re "+heading, "Im "+heading), append(sources, source{j, false}, source{j, true})
		} else {
			split.Header, sources = append(split.Header, heading), append(sources, source{j, false})
		}
	}
	split.Cell = func(i, j int) Cell {
		switch c := s.Cell(i, sources[j].column); {
		case sources[j].imaginary && c.kind == textCell:
			return Text("")
		case sources[j].imaginary:
			return Real(imag(c.value))
		case c.kind == complexCell:
			return Real(real(c.value))
		default:
			return c
		}
	}
	return split
}
