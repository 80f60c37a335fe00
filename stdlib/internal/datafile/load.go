// Package datafile reads a table of measurements as people and spreadsheets save it.
//
// A file becomes rows of text (load.go, delimited.go, blanks.go, workbook.go), the header is found
// among them (header.go), headings are matched to quantities and units (quantity.go), and cells are
// read as numbers on demand (column.go, number.go). What could be read in two ways is an error.
package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Limits on one file.
const (
	maxBytes    = 32 << 20
	maxUnzipped = 128 << 20
	maxRows     = 1_000_000
	maxColumns  = 1000
	maxCells    = 10_000_000
)

// Request says what a reader is looking for.
type Request struct {
	// Quantities are those whose names mark the header row.
	Quantities []*Quantity
	// OpenEnded are those that the last row may leave out.
	OpenEnded []*Quantity
	// Choices settle ambiguities. Each names a sheet, a column, or a group of columns in a
	// two-row header; or it has the form "quantity=heading".
	Choices []string
	// Warn receives what was assumed or skipped. It must be set.
	Warn func(message string)
}

// Read finds the table in a file. The format is taken from the content, not the extension.
func Read(path string, request Request) (*Table, error) {
	data, err := load(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return Parse(path, data, request)
}

// Parse is [Read] for the content of a file with the given name.
func Parse(name string, data []byte, request Request) (*Table, error) {
	t := &Table{place: name, request: request}
	var err error
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		err = t.readWorkbook(data)
	} else {
		err = t.readText(data)
	}
	if err != nil {
		return nil, err
	}
	return t, t.applyChoices()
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
	if info.Size() <= maxBytes {
		// A pipe has no size until it has been read.
		if data, err = io.ReadAll(io.LimitReader(f, maxBytes+1)); err != nil || len(data) <= maxBytes {
			return data, err
		}
	}
	return nil, fmt.Errorf("the file is larger than the limit of %d MiB", maxBytes>>20)
}

// otherFormats are known by their first bytes.
var otherFormats = []struct{ magic, name string }{
	{"\xd0\xcf\x11\xe0", "an .xls or password-protected workbook"},
	{"\x1f\x8b", "compressed with gzip"},
	{"%PDF-", "a PDF document"},
	{"\x89HDF", "an HDF5 or NetCDF file"},
	{"CDF\x01", "a NetCDF file"},
	{"CDF\x02", "a NetCDF file"},
}

// decode returns the text of a file, with "\n" between its lines.
func decode(data []byte) (string, error) {
	for _, format := range otherFormats {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return "", fmt.Errorf("the file is %s; save the table as CSV or xlsx", format.name)
		}
	}
	if wide, unitSize := wideEncoding(data); wide != nil {
		if len(data)%unitSize != 0 {
			return "", fmt.Errorf("the file is UTF-%d, but ends in the middle of a character", 8*unitSize)
		}
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	if bytes.Count(data, []byte{0}) > max(8, len(data)/20) {
		return "", errors.New("the file is not text; save the table as CSV or xlsx")
	}
	// Bytes that are not UTF-8 are Windows-1252. Only headings depend on that: in any other code
	// page they match no name or unit, and are refused.
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	// 0x1A is the end-of-file mark of DOS programs.
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "").Replace(text.String()), nil
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, and UTF-16 without one by the
// zero high bytes of its digits and separators.
func wideEncoding(data []byte) (e encoding.Encoding, unitSize int) {
	var zeros [2]int
	start := data[:min(len(data), 4096)]
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case marked("\xff\xfe"), marked("\xfe\xff"), zeros[1] > len(start)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), 2
	case zeros[0] > len(start)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), 2
	}
	return nil, 0
}
