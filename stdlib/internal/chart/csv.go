package chart

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Column is one column of a CSV file.
type Column struct {
	Quantity
	Values []float64
}

// WriteColumns writes columns side by side. Below the end of a short one, its cells are empty.
func WriteColumns(w io.Writer, columns []Column) error {
	quantities, rows := make([]Quantity, len(columns)), 0
	for i, c := range columns {
		quantities[i], rows = c.Quantity, max(rows, len(c.Values))
	}
	return writeCSV(w, quantities, rows, func(row, column int) string {
		if values := columns[column].Values; row < len(values) {
			return exact(values[row])
		}
		return ""
	})
}

// WriteField writes a row of x, y and z for each point of a field, with x running fastest.
func WriteField(w io.Writer, x, y, z Quantity, f Field) error {
	return writeCSV(w, []Quantity{x, y, z}, len(f.X)*len(f.Y), func(row, column int) string {
		i, j := row%len(f.X), row/len(f.X)
		return exact([3]float64{f.X[i], f.Y[j], f.Z[j][i]}[column])
	})
}

func writeCSV(w io.Writer, header []Quantity, rows int, cell func(row, column int) string) error {
	record := make([]string, len(header))
	for i, q := range header {
		record[i] = asText(q.String())
	}
	// Without a byte-order mark, Excel reads UTF-8 as Windows-1252.
	if strings.ContainsFunc(strings.Join(record, ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(w)
	err := out.Write(record)
	for row := 0; row < rows && err == nil; row++ {
		for column := range record {
			record[column] = cell(row, column)
		}
		err = out.Write(record)
	}
	out.Flush()
	return out.Error()
}

// asText keeps a spreadsheet from taking a heading for a formula, a number or a date.
func asText(heading string) string {
	heading = strings.TrimSpace(printable(heading))
	if strings.IndexAny(heading, "=+-@") == 0 || !strings.ContainsFunc(heading, unicode.IsLetter) {
		return "'" + heading
	}
	return heading
}

// exact writes the fewest digits that read back as v.
func exact(v float64) string {
	if size := math.Abs(v); size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
