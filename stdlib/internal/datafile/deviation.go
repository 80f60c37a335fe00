package datafile

import (
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/header"
	"groundwave/stdlib/internal/unit"
)

// isError reports whether the column's heading, or the name that a choice gives it, is that of an error or a deviation.
func (c *Column) isError() bool {
	h := c.heading
	words := slices.Concat(header.Words(c.alias), header.Words(h.Name), shortRemark(h.Label))
	if len(words) == 0 || strings.Contains(h.Text, "±") || strings.Contains(h.Text, "+/-") {
		return true
	}
	ends := []string{words[0], words[len(words)-1], h.Name}
	return hasWord(words, errorWords) || slices.ContainsFunc(h.Wholes, func(l header.Label) bool { return hasWord(header.Words(l.Name), errorWords) }) ||
		hasWord(ends, "sigma|1sigma|2sigma|3sigma|sigmae|delta|deltae|d|de|u|sd|se|sem|ci|confidence|mad|iqr|plusminus|precision|accuracy")
}

// questionDecibels warns of a column in mV/m or the like that becomes dB(µV/m), though it stays so far below
// the table's field that it may be its error under a name that is not known.
func (c *Column) questionDecibels() {
	if c.linear || c.Chosen() || c.Written.Kind != unit.FieldStrength || c.Written == unit.SI(unit.FieldStrength) {
		return
	}
	quiet := *c.table
	quiet.request.Warn = func(string) {}
	field, err := quiet.Find(Field)
	if err != nil || field.index == c.index {
		return
	}
	own := *c
	own.table, field.table = &quiet, &quiet
	const halfInDecibels = 6
	for i := range c.table.rows {
		v, err := own.Number(i)
		if e, other := field.Number(i); err == nil && other == nil && v > e-halfInDecibels {
			return
		}
	}
	c.WarnHeadingf(`this is read as a field, in dB(µV/m); if it is an error, the choice "error (%s)=%d" keeps it linear`, c.Written.Symbol, c.index+1)
}
