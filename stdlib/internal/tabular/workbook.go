package tabular

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// Workbook writes the sheet as an xlsx file, in which each cell has its type.
func (s Sheet) Workbook(ctx context.Context, w io.Writer) error {
	if s.Rows >= excelize.TotalRows {
		return fmt.Errorf("the table has %d rows; a workbook holds at most %d under its header: save it as .csv", s.Rows, excelize.TotalRows-1)
	}
	if s = s.inReals(); len(s.Header) > excelize.MaxColumns {
		return fmt.Errorf("the table has %d columns; a workbook holds at most %d: save it as .csv", len(s.Header), excelize.MaxColumns)
	}
	book := excelize.NewFile()
	defer book.Close()
	if err := book.SetDocProps(&excelize.DocProperties{Creator: "groundwave", Description: s.Provenance}); err != nil {
		return err
	}
	sheet := book.GetSheetName(0)
	write := func(number int, row []Cell) error {
		for j, c := range row {
			if c == (Cell{}) {
				continue
			}
			name, err := excelize.CoordinatesToCellName(j+1, number)
			if err == nil {
				err = c.putIn(book, sheet, name)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	header := make([]Cell, len(s.Header))
	for j, heading := range s.Header {
		header[j] = Text(heading)
		name, _ := excelize.ColumnNumberToName(j + 1) // the number of columns is checked
		if err := book.SetColWidth(sheet, name, name, float64(min(max(columns(heading)+2, 14), 60))); err != nil {
			return err
		}
	}
	if err := write(1, header); err != nil {
		return err
	}
	if err := s.eachRow(ctx, func(i int, row []Cell) error { return write(i+2, row) }); err != nil {
		return err
	}
	return book.Write(w)
}

// putIn writes as text what a workbook's numbers cannot hold: NaN, ±Inf and integers of over 15 digits.
func (c Cell) putIn(book *excelize.File, sheet, name string) error {
	if v := real(c.value); c.kind == realCell && !math.IsNaN(v) && !math.IsInf(v, 0) {
		return book.SetCellDefault(sheet, name, exact(v))
	}
	if n, err := strconv.ParseInt(c.text, 10, 64); c.kind == wholeCell && err == nil && n > -1e15 && n < 1e15 {
		return book.SetCellInt(sheet, name, n)
	}
	text := c.written(exact)
	if n := len([]rune(text)); n > excelize.TotalCellChars {
		return fmt.Errorf("cell %s has %d characters; a workbook holds at most %d: save it as .csv", name, n, excelize.TotalCellChars)
	}
	return book.SetCellStr(sheet, name, text)
}
