package grid

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"

	"groundwave/stdlib/internal/datafile/cell"
)

// excelize streams the values of a sheet, but not their formats or formulas, and it gives the rows
// before any damage with no error. So one more pass over the XML finds both.

// typedCell is a cell whose stored value is not what it seems.
type typedCell struct {
	column  int
	kind    cell.Kind
	formula string // of an Unsaved cell, with its "="
}

type typeReader struct {
	archive *zip.Reader
	parts   map[string]string // the file name of each sheet's XML
	styles  []cell.Kind       // what each style makes of a number
	stale   bool              // the writer asks for all formulas to be worked out on loading
}

func newTypeReader(archive *zip.Reader, book *excelize.File) (*typeReader, error) {
	t := &typeReader{archive: archive, parts: map[string]string{}, styles: styleKinds(book)}
	targets := map[string]string{}
	err := t.scan("workbook.xml.rels", func(_ *xml.Decoder, e xml.StartElement) error {
		targets[attribute(e, "Id")] = path.Base(strings.ReplaceAll(attribute(e, "Target"), `\`, "/"))
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = t.scan("workbook.xml", func(_ *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local == "sheet" {
			t.parts[attribute(e, "name")] = targets[attribute(e, "id")]
		}
		t.stale = t.stale || attribute(e, "fullCalcOnLoad") == "1"
		return nil
	})
	if err != nil {
		return nil, err
	}
	return t, t.scan("sharedStrings.xml", func(*xml.Decoder, xml.StartElement) error { return nil })
}

// scan visits the elements of the parts with a file name.
func (t *typeReader) scan(name string, visit func(*xml.Decoder, xml.StartElement) error) error {
	for _, part := range t.archive.File {
		full := strings.ReplaceAll(part.Name, `\`, "/")
		if !strings.EqualFold(path.Base(full), name) || strings.Contains(full, "chartsheets/") {
			continue
		}
		content, err := part.Open()
		if err != nil {
			return err
		}
		decoder := xml.NewDecoder(content)
		decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
		for err == nil {
			var token xml.Token
			token, err = decoder.Token()
			if element, ok := token.(xml.StartElement); ok {
				err = visit(decoder, element)
			}
		}
		if content.Close(); err != io.EOF {
			return fmt.Errorf("%s: %w", part.Name, err)
		}
	}
	return nil
}

func attribute(e xml.StartElement, name string) string {
	if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return e.Attr[i].Value
	}
	return ""
}

// read returns the typed cells of a sheet by the number of their row.
func (t *typeReader) read(sheet string) (map[int][]typedCell, error) {
	typed, zeros := map[int][]typedCell{}, map[int][]typedCell{}
	row, column, computed := 0, 0, false
	err := t.scan(t.parts[sheet], func(decoder *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local == "row" {
			number, _ := strconv.Atoi(attribute(e, "r")) // optional
			row, column = max(number, row+1), 0
		}
		if e.Name.Local != "c" {
			return nil
		}
		var c struct {
			Type    string  `xml:"t,attr"`
			Style   uint    `xml:"s,attr"`
			Formula *string `xml:"f"`
			Value   *string `xml:"v"`
		}
		err := decoder.DecodeElement(&c, &e)
		if column++; err == nil && attribute(e, "r") != "" {
			column, _, err = excelize.CellNameToCoordinates(attribute(e, "r"))
		}
		if err != nil {
			return err
		}
		found := typedCell{column: column - 1}
		if c.Formula != nil {
			unsaved := typedCell{column - 1, cell.Unsaved, "=" + *c.Formula}
			switch {
			case c.Value == nil && c.Type != "inlineStr", c.Value != nil && *c.Value == "" && c.Type != "str":
				typed[row] = append(typed[row], unsaved)
				return nil
			case c.Value != nil && *c.Value == "0":
				zeros[row] = append(zeros[row], unsaved)
			default:
				computed = true
			}
		}
		switch {
		case c.Value == nil:
		case c.Type == "d":
			found.kind = cell.Date
		case c.Type == "b":
			found.kind = cell.Spoilt
		case (c.Type == "" || c.Type == "n") && c.Style < uint(len(t.styles)):
			found.kind = t.styles[c.Style]
		}
		if found.kind != cell.Empty {
			typed[row] = append(typed[row], found)
		}
		return nil
	})
	if t.stale && !computed { // some libraries write 0 as the result of every formula
		for row, cells := range zeros {
			typed[row] = append(typed[row], cells...)
		}
	}
	return typed, err
}

// styleKinds says for each style whether it shows a number as a date or a percentage, and is otherwise Empty.
func styleKinds(book *excelize.File) (kinds []cell.Kind) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]cell.Kind{}
	if formats := book.Styles.NumFmts; formats != nil {
		for _, format := range formats.NumFmt {
			custom[format.NumFmtID] = formatKind(format.FormatCode)
		}
	}
	for _, style := range book.Styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		// The built-in formats are those of ECMA-376, 18.8.30, with the East Asian and Thai dates.
		kind, defined := custom[id]
		switch {
		case defined:
		case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58, id >= 71 && id <= 81:
			kind = cell.Date
		case id == 9, id == 10, id == 67, id == 68:
			kind = cell.Spoilt
		}
		kinds = append(kinds, kind)
	}
	return kinds
}

var (
	// localGeneral matches the names of the format General in other languages.
	localGeneral = regexp.MustCompile(`(?i)^(standard|standaard|est[aá]ndar|geral|generale|allmänt|yleinen|основной|g/.*)$`)
	// localDate matches a date in the letters of another language, such as ДД.ММ.ГГГГ.
	localDate = regexp.MustCompile(`^(\[[^\]]*\])?\pL{1,4}(\\?[-./: ]+\pL{1,4})+(;@)?$`)
)

// formatKind reads a format code. Spreadsheets store it in English letters, but a library stores what it is given.
func formatKind(code string) cell.Kind {
	switch {
	case localGeneral.MatchString(code):
		return cell.Empty
	case localDate.MatchString(code):
		return cell.Date
	}
	parser := nfp.NumberFormatParser()
	for _, section := range parser.Parse(code) {
		has := func(types ...string) bool {
			return slices.ContainsFunc(section.Items, func(t nfp.Token) bool { return slices.Contains(types, t.TType) })
		}
		switch {
		case has(nfp.TokenTypePercent):
			return cell.Spoilt
		case has(nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeGeneral), strings.HasPrefix(code, "0"): // "0.00 m"
		case has(nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes):
			return cell.Date
		}
	}
	return cell.Empty
}
