package grid

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"groundwave/stdlib/internal/datafile/cell"
)

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged: %w", cause) }

func readWorkbook(data []byte, choices []string) (sheets []Sheet, err error) {
	defer func() {
		// excelize indexes with numbers from the file.
		if problem := recover(); problem != nil {
			err = damaged(fmt.Errorf("%v", problem))
		}
	}()
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	// With equal limits excelize writes no temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if err != nil {
		return nil, damaged(err)
	}
	defer book.Close()
	types, err := newTypeReader(archive, book)
	if err != nil {
		return nil, damaged(err)
	}
	cells := 0
	for _, name := range sheetsToRead(book, choices) {
		typed, err := types.read(name)
		if err != nil {
			return nil, damaged(err)
		}
		c := collector{cells: cells}
		if err := c.addSheet(book, name, typed); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets, cells = append(sheets, Sheet{Name: name, Rows: c.rows}), c.cells
	}
	return sheets, nil
}

func sheetsToRead(book *excelize.File, choices []string) []string {
	var chosen, visible []string
	for _, sheet := range book.GetSheetList() {
		if slices.ContainsFunc(choices, func(choice string) bool { return strings.EqualFold(choice, sheet) }) {
			chosen = append(chosen, sheet)
		} else if shown, err := book.GetSheetVisible(sheet); shown && err == nil {
			visible = append(visible, sheet)
		}
	}
	if chosen != nil {
		return chosen
	}
	return visible
}

// openArchive refuses a workbook that is too large.
func openArchive(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnzipped+1); size > maxUnzipped {
			return nil, fmt.Errorf("the workbook unzips to more than the limit of %d MiB", maxUnzipped>>20)
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return nil, errors.New("the file is a zip archive but not an xlsx workbook; save the table as CSV or xlsx")
	}
	return archive, nil
}

// addSheet keeps all the stored digits of a number. A date is kept as it is shown: a spreadsheet makes one
// of a mistyped 1.5, and its serial number must not pass for a measurement.
func (c *collector) addSheet(book *excelize.File, sheet string, typed map[int][]typedCell) error {
	stored, err := book.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	shown, err := book.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	shownAt := 0
	for number := 1; stored.Next(); number++ {
		r, formatted := Row{Number: number}, Row{}
		r.Cells, err = stored.Columns(excelize.Options{RawCellValue: true})
		if typed[number] != nil && err == nil {
			for ; shownAt < number; shownAt++ {
				shown.Next()
			}
			formatted.Cells, err = shown.Columns(excelize.Options{})
		}
		if err != nil {
			return damaged(fmt.Errorf("row %d: %w", number, err))
		}
		for _, t := range typed[number] {
			r.Cells = append(r.Cells, make([]string, max(0, t.column+1-len(r.Cells)))...)
			r.Cells[t.column] = cmp.Or(t.formula, formatted.Cell(t.column), r.Cells[t.column])
		}
		kept, err := c.add(r)
		if err != nil {
			return err
		}
		if len(c.rows) > maxRows {
			return fmt.Errorf("more than the %d rows allowed", maxRows)
		}
		for _, t := range typed[number] {
			if kept && c.rows[len(c.rows)-1].Kinds[t.column] != cell.Empty {
				c.rows[len(c.rows)-1].Kinds[t.column] = t.kind
			}
		}
	}
	if err := stored.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

// CellName returns the name by which a spreadsheet knows a cell, such as B3.
func (r Row) CellName(j int) string {
	name, _ := excelize.CoordinatesToCellName(j+1, r.Number) // a workbook's own cell has one
	return name
}
