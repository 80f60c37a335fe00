// Package datafile reads a table of measurements as people and spreadsheets save it, in three stages.
// Each is finished before the next starts:
//
//  1. Package grid turns bytes into rows of cells, from structure alone.
//  2. Package header finds the headings, and each column's name, unit and remark.
//  3. This package matches columns to quantities and to the user's choices, and gives their numbers.
//
// What could be read in two ways is an error, and what is assumed or skipped gets a warning.
package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"groundwave/stdlib/internal/datafile/grid"
	"groundwave/stdlib/internal/datafile/header"
)

// Request says what a reader is looking for.
type Request struct {
	// Quantities are those by which the table is told from others in the file.
	Quantities []*Quantity
	// Extras are further quantities that a choice or a name may ask for.
	Extras []*Quantity
	// Needed, if set, outweighs the Quantities in that choice.
	Needed *Quantity
	// Choices settle ambiguities. Each names a sheet, a column, a group of columns or a label of rows,
	// or has the form "quantity=heading" or "heading=label".
	Choices []string
	// Lenient passes over the choices that name nothing in the table.
	Lenient bool
	// KeepRows keeps the rows that the choices leave out; see [Table.Picked].
	KeepRows bool
	// Warn receives what was assumed or skipped. It must be set.
	Warn func(message string)
}

// Read finds the table in a file. The format is taken from the content, not the extension.
func Read(path string, request Request) (*Table, error) {
	data, err := load(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return parse(path, data, request)
}

func parse(path string, data []byte, request Request) (*Table, error) {
	sheets, err := grid.Read(data, request.Choices)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	t, err := pick(path, sheets, request)
	if err != nil {
		return nil, err
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	return t, t.applyChoices(sheets)
}

// pick returns the one table of the file that names most of the quantities.
func pick(path string, sheets []grid.Sheet, request Request) (*Table, error) {
	var best []*Table // of each sheet
	for _, sheet := range sheets {
		found, preamble := header.Find(sheet)
		var first *Table
		for i, each := range found {
			t := newTable(path, sheet, each, request)
			t.preamble, t.before, t.after = preamble, found[:i], found[i+1:]
			if i == grid.HeaderRows {
				break
			}
			if first == nil || compare(t, first) > 0 {
				first = t
			}
		}
		if first != nil {
			best = append(best, first)
		}
	}
	if best == nil {
		return withoutNumbers(path, sheets, request)
	}
	top := slices.MaxFunc(best, compare)
	var rivals []string
	for _, t := range best {
		if t.needed == top.needed && (t.named == top.named || t.named >= min(3, len(request.Quantities))) {
			rivals = append(rivals, t.sheet.Name)
		}
	}
	if len(rivals) > 1 && (request.Needed == nil || top.needed > 0) {
		return nil, fmt.Errorf("%s: the sheets %s each hold such a table; choose one by adding its name, such as %q, as the last argument",
			path, header.Quoted(rivals, listed), rivals[0])
	}
	return top, nil
}

// Answers reports whether the table has the quantity that its request needs.
func (t *Table) Answers() bool { return t.needed > 0 }

// compare orders tables by how well they answer the request, and then by size.
func compare(a, b *Table) int {
	size := func(t *Table) int { return (t.found.Numeric()-1)*len(t.rows) + min(len(t.rows), 1) }
	return cmp.Or(cmp.Compare(a.needed, b.needed), cmp.Compare(a.named, b.named), cmp.Compare(size(a), size(b)),
		cmp.Compare(a.found.Names.Number, b.found.Names.Number))
}

// withoutNumbers returns a table of words alone, or says why the file holds no table.
func withoutNumbers(path string, sheets []grid.Sheet, request Request) (*Table, error) {
	sheets = slices.DeleteFunc(slices.Clone(sheets), func(s grid.Sheet) bool { return len(s.Rows) == 0 })
	if len(sheets) == 0 {
		return nil, fmt.Errorf("%s: the file is empty", path)
	}
	rows := sheets[0].Rows
	for _, r := range rows {
		if fault := header.TooWide(r); fault != nil {
			return nil, fmt.Errorf("%s, row %d: %w", path, r.Number, fault.Cause)
		}
	}
	if words := header.OfWords(sheets[0]); words != nil && len(sheets) == 1 {
		return newTable(path, sheets[0], words, request), nil
	}
	if !slices.ContainsFunc(rows, grid.Row.IsData) {
		return nil, fmt.Errorf("%s, row %d: no rows of numbers follow this header", path, rows[len(rows)-1].Number)
	}
	return nil, fmt.Errorf("%s: no row of column names stands above a row of numbers in the first %d rows; "+
		"add a header, such as thickness_m, eps_r, sigma or distance_km, loss_dB", path, grid.HeaderRows)
}

func load(path string) (data []byte, err error) {
	defer func() {
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err // the caller names the file
		}
	}()
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() <= grid.MaxBytes {
		// A pipe has no size until it has been read.
		if data, err = io.ReadAll(io.LimitReader(f, grid.MaxBytes+1)); err != nil || len(data) <= grid.MaxBytes {
			return data, err
		}
	}
	return nil, fmt.Errorf("the file is larger than the limit of %d MiB", grid.MaxBytes>>20)
}
