package measured

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook saves a sheet of notes, then wantCore from cell B3 of "Core", after edit has had its turn.
func workbook(t *testing.T, edit func(*excelize.File)) string {
	book := excelize.NewFile()
	succeed(t, book.SetSheetRow("Sheet1", "A1", &[]any{"Thickness", "is in cm"}))
	addCore(t, book, "Core")
	edit(book)
	saved, err := book.WriteToBuffer()
	succeed(t, err)
	return saved.String()
}

func addCore(t *testing.T, book *excelize.File, sheet string) {
	_, err := book.NewSheet(sheet)
	succeed(t, err)
	succeed(t, book.SetCellValue(sheet, "A1", "Core 7"))
	for i, row := range [][]any{{"Thickness (cm)", "εr", "σ (S/m)"}, {35, 5.5, 0.0001}, {"120", 8, 0.000251, "a stray note"}, {nil, 80, 4}} {
		succeed(t, book.SetSheetRow(sheet, fmt.Sprint("B", i+3), &row))
	}
}

func formatted(t *testing.T, cell string, format int) string {
	return workbook(t, func(book *excelize.File) {
		style, err := book.NewStyle(&excelize.Style{NumFmt: format})
		succeed(t, err)
		succeed(t, book.SetCellStyle("Core", cell, cell, style))
	})
}

// rezipped passes the XML of the core's sheet through change.
func rezipped(t *testing.T, change func(xml []byte) []byte) string {
	saved := workbook(t, func(*excelize.File) {})
	archive, err := zip.NewReader(strings.NewReader(saved), int64(len(saved)))
	succeed(t, err)
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, part := range archive.File {
		content, err := part.Open()
		succeed(t, err)
		data, err := io.ReadAll(content)
		succeed(t, err)
		if strings.HasSuffix(part.Name, "sheet2.xml") {
			data = change(data)
		}
		w, err := writer.Create(part.Name)
		succeed(t, err)
		_, err = w.Write(data)
		succeed(t, err)
	}
	succeed(t, writer.Close())
	return out.String()
}

// declaring returns an archive whose one part claims the given unzipped size.
func declaring(t *testing.T, name string, size uint64) string {
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	_, err := writer.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
	succeed(t, err)
	succeed(t, writer.Close())
	return out.String()
}

func TestWorkbook(t *testing.T) {
	const twoDecimals, dayAndMonth = 2, 16 // built-in number formats
	twoCores := workbook(t, func(book *excelize.File) { addCore(t, book, "Other") })
	expectSame(t, readCore, wantCore, map[string]outcome{
		"after a sheet of notes": {workbook(t, func(*excelize.File) {}), ""},
		"shown rounded":          {formatted(t, "D5", twoDecimals), ""},
		"with a hidden copy": {workbook(t, func(book *excelize.File) {
			addCore(t, book, "Old")
			succeed(t, book.SetSheetVisible("Old", false))
		}), ""},
	})
	expectErrors(t, readCore, map[string]outcome{
		"two cores":   {twoCores, `the sheets "Core", "Other" each hold such a table`},
		"a date":      {formatted(t, "B4", dayAndMonth), `sheet "Core", row 4, column 2 ("Thickness (cm)"): "4-Feb" is not a number`},
		"cut archive": {twoCores[:len(twoCores)/2], "damaged"},
		"cut sheet":   {rezipped(t, func(xml []byte) []byte { return xml[:bytes.Index(xml, []byte(`<row r="6"`))] }), "damaged"},
		"too large":   {declaring(t, "xl/workbook.xml", 1<<40), "limit of 128 MiB"},
		"other zip":   {declaring(t, "content.xml", 0), "not an xlsx workbook"},
	})
	source, _ := file(t, twoCores, "other")
	if got, err := readCore(source); err != nil || !reflect.DeepEqual(got, wantCore) {
		t.Errorf("choosing a sheet gave %v, %v", got, err)
	}
}
