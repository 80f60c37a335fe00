package tabular

import (
	"context"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode"
)

// CSV writes the sheet so that its text stays text in a spreadsheet.
func (s Sheet) CSV(ctx context.Context, w io.Writer) error {
	s = s.inReals()
	// Without a byte-order mark, Excel reads UTF-8 as Windows-1252.
	if s.beyondASCII() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	out, record := csv.NewWriter(w), make([]string, len(s.Header))
	for j, heading := range s.Header {
		record[j] = guarded(heading)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	err := s.eachRow(ctx, func(_ int, row []Cell) error {
		for j, c := range row {
			if record[j] = c.written(exact); c.kind == textCell && !isFormatted(c.text) {
				record[j] = guarded(c.text)
			}
		}
		return out.Write(record)
	})
	if out.Flush(); err != nil {
		return err
	}
	return out.Error()
}

func (s Sheet) beyondASCII() bool {
	beyond := func(text string) bool {
		return strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	}
	for i := range s.Rows {
		for j := range s.Header {
			if beyond(s.Cell(i, j).text) {
				return true
			}
		}
	}
	return slices.ContainsFunc(s.Header, beyond)
}

// isFormatted recognises a number that a script wrote with fmt.Sprintf, which is to stay a number.
func isFormatted(text string) bool {
	digits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(strings.TrimSpace(text)), "e")
	if scaled && !(strings.IndexAny(exponent, "+-") == 0 && digits(exponent[1:])) {
		return false
	}
	if strings.IndexAny(mantissa, "+-") == 0 {
		mantissa = mantissa[1:]
	}
	whole, fraction, pointed := strings.Cut(mantissa, ".")
	return digits(whole) && (whole == "0" || whole[0] != '0') && (!pointed || digits(fraction))
}

// guarded puts an apostrophe before text that a spreadsheet would not keep as it is. Where the
// semicolon is the separator, a spreadsheet cuts even quoted text there, so each piece is guarded.
func guarded(text string) string {
	pieces := strings.Split(strings.TrimSpace(printable(text)), ";")
	for i, piece := range pieces {
		if misread(piece) || i == 0 && piece == "" && len(pieces) > 1 {
			pieces[i] = "'" + piece
		}
	}
	return strings.Join(pieces, ";")
}

// The words of truth values and of dates, in English, German, French, Spanish, Italian and Dutch.
const (
	truthWords = " true false wahr falsch vrai faux verdadero falso vero waar onwaar "
	dateWords  = " january february march april may june july august september october november december" +
		" monday tuesday wednesday thursday friday saturday sunday" +
		" januar februar märz mrz mai juni juli oktober dezember" +
		" janvier février mars avril juin juillet août septembre octobre novembre décembre" +
		" enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre" +
		" gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre" +
		" januari februari maart mrt mei augustus "
	numberWords = " e t z a p am pm st nd rd th kr " // these follow a digit: 1e5, 5 pm, 1st
)

// misread reports whether text could be taken for a formula, a number, a date, a truth value, an
// error or a comment.
func misread(text string) bool {
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "" {
		return false
	}
	if strings.IndexAny(text, `=+-@'"#%!＝＋－＠`) == 0 || strings.HasPrefix(text, "//") {
		return true
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 0 || len(words) == 1 && text == words[0] && strings.Contains(truthWords, " "+text+" ") {
		return true
	}
	firstDigit := strings.IndexFunc(text, unicode.IsDigit)
	return firstDigit >= 0 && !slices.ContainsFunc(words, func(word string) bool {
		ofDate := len(word) >= 3 && strings.Contains(dateWords, " "+word)
		ofNumber := strings.Contains(numberWords, " "+word+" ") && strings.LastIndex(text, word) > firstDigit
		return !ofDate && !ofNumber
	})
}
