package datafile

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// readWorkbook takes the chosen sheet, or else the one visible sheet that holds such a table.
func (t *Table) readWorkbook(data []byte) (err error) {
	file := t.place
	defer func() {
		// excelize indexes with numbers from the file.
		if problem := recover(); problem != nil {
			err = t.Errorf("the workbook is damaged: %v", problem)
		}
	}()
	if err := checkArchive(data); err != nil {
		return t.Errorf("%w", err)
	}
	// With equal limits excelize writes no temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if err != nil {
		return t.Errorf("the workbook is damaged: %w", err)
	}
	defer book.Close()

	var best header
	var found []string
	empty := true
	for _, sheet := range t.candidateSheets(book) {
		t.place = fmt.Sprintf("%s, sheet %q", file, sheet)
		rows, err := t.sheetRows(book, sheet, headerRows)
		if err != nil {
			return err
		}
		empty = empty && len(rows) == 0
		switch h := findHeader(rows, dialect{}, t.request.Quantities); {
		case h.headings == nil:
		case h.rivals(best, t.request.Quantities):
			found = append(found, sheet)
		case h.beats(best):
			best, found = h, []string{sheet}
		}
	}
	t.place = file
	if len(found) == 0 {
		return t.noHeader(empty)
	}
	if len(found) > 1 {
		return t.Errorf("the sheets %s each hold such a table; choose one by adding its name, such as %q, as the last argument", quoted(found), found[0])
	}
	t.place = fmt.Sprintf("%s, sheet %q", file, found[0])
	rows, err := t.sheetRows(book, found[0], maxRows+1)
	if err != nil {
		return err
	}
	if len(rows) > maxRows {
		return t.Errorf("the sheet has more than the %d rows allowed", maxRows)
	}
	return t.fill(best, rows)
}

// candidateSheets uses up the choice that names a sheet, if there is one.
func (t *Table) candidateSheets(book *excelize.File) []string {
	var visible []string
	for _, sheet := range book.GetSheetList() {
		if i := slices.IndexFunc(t.request.Choices, func(c string) bool { return strings.EqualFold(c, sheet) }); i >= 0 {
			t.request.Choices = slices.Delete(slices.Clone(t.request.Choices), i, i+1)
			return []string{sheet}
		}
		if shown, err := book.GetSheetVisible(sheet); shown && err == nil {
			visible = append(visible, sheet)
		}
	}
	t.sheets = visible
	return visible
}

// checkArchive refuses a workbook that is too large, or whose cells are cut short or corrupt:
// excelize would give the rows before the damage and no error.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnzipped+1); size > maxUnzipped {
			return fmt.Errorf("the workbook unzips to more than the limit of %d MiB", maxUnzipped>>20)
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return errors.New("the file is a zip archive but not an xlsx workbook; save the table as CSV or xlsx")
	}
	for _, part := range archive.File {
		name := strings.ToLower(part.Name)
		if strings.HasSuffix(name, ".xml") && (strings.Contains(name, "worksheets") || strings.Contains(name, "sharedstrings")) {
			if err := checkXML(part); err != nil {
				return fmt.Errorf("the workbook is damaged: %s: %w", part.Name, err)
			}
		}
	}
	return nil
}

func checkXML(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for err == nil {
		_, err = decoder.Token()
	}
	if err == io.EOF {
		return nil
	}
	return err
}

// shownAsDate matches a date, time, percentage or truth value as a spreadsheet shows it.
var shownAsDate = regexp.MustCompile(`(?i)\d[-/:]\d|\d\.\d+\.|%|true|false|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec`)

// sheetRows returns at most limit rows, leaving out the empty ones. A number keeps all its stored
// digits, unless it is shown as a date: a spreadsheet makes one of a mistyped 1.5, and its serial
// number must not pass for a measurement.
func (t *Table) sheetRows(book *excelize.File, sheet string, limit int) ([]row, error) {
	stored, err := book.Rows(sheet)
	if err != nil {
		return nil, t.Errorf("%w", err)
	}
	shown, err := book.Rows(sheet)
	if err != nil {
		return nil, t.Errorf("%w", err)
	}
	var rows []row
	cells := 0
	for number := 1; len(rows) < limit && stored.Next() && shown.Next(); number++ {
		r, formatted := row{number: number}, row{}
		if r.cells, err = stored.Columns(excelize.Options{RawCellValue: true}); err == nil {
			formatted.cells, err = shown.Columns(excelize.Options{})
		}
		if err != nil {
			return nil, t.rowErrorf(r, "the workbook is damaged: %w", err)
		}
		if cells += len(r.cells); cells > maxCells {
			return nil, t.tooManyCells()
		}
		for j, cell := range r.cells {
			if text := formatted.cell(j); text != cell && shownAsDate.MatchString(text) {
				r.cells[j] = text
			}
		}
		if r.tidy() {
			rows = append(rows, r)
		}
	}
	if err := stored.Error(); err != nil {
		return nil, t.Errorf("the workbook is damaged: %w", err)
	}
	return rows, nil
}
