package grid

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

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
