// Package brief prints values as fmt's %+v does, but with long collections and texts shortened.
// Numbers keep every digit, and pointers are followed.
package brief

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"groundwave/repl/internal/interpreter/value"
)

const (
	wholeItems = 20 // a collection up to this long is shown whole
	headItems  = 5
	tailItems  = 3
	maxDepth   = 5  // also ends a value that holds itself
	longItem   = 24 // the longest float64
	lineRunes  = 100
	maxRunes   = 10_000
)

// Text returns v for the end of a cell.
func Text(v any) string {
	if v == "" {
		return `""`
	}
	return shorten(format(reflect.ValueOf(v), 0), maxRunes)
}

// Line returns the start of v, for a cell of a table.
func Line(v any) string {
	const limit = 40
	first, _, more := strings.Cut(Text(v), "\n")
	if first == "[" {
		first, more = strings.Join(strings.Fields(Text(v)), " "), false
	}
	if runes := []rune(first); len(runes) > limit {
		first, more = string(runes[:limit]), true
	}
	if more {
		first += "…"
	}
	return strings.ReplaceAll(first, "\t", " ")
}

func shorten(text string, limit int) string {
	n := utf8.RuneCountInString(text)
	if n <= limit {
		return text
	}
	return fmt.Sprintf("%.*s… (%d characters)", limit, text, n)
}

func format(v reflect.Value, depth int) string {
	if !v.IsValid() {
		return "<nil>"
	}
	if depth > maxDepth {
		return "…"
	}
	if v.CanInterface() {
		if box, ok := v.Interface().(value.Box); ok {
			return formatBox(box, depth)
		}
		switch v.Interface().(type) {
		case fmt.Formatter, fmt.Stringer, error:
			return fmt.Sprintf("%+v", v.Interface())
		}
	}
	switch v.Kind() {
	case reflect.Interface:
		return format(v.Elem(), depth)
	case reflect.Pointer:
		if !v.IsNil() {
			return "&" + format(v.Elem(), depth+1)
		}
	case reflect.Func:
		if !v.IsNil() {
			return v.Type().String()
		}
	case reflect.Slice, reflect.Array:
		return list(v.Len(), depth, func(i int) string { return format(v.Index(i), depth+1) })
	case reflect.Map:
		return formatMap(v, depth)
	case reflect.Struct:
		return structure(v.NumField(), depth, func(i int) (string, reflect.Value) { return v.Type().Field(i).Name, v.Field(i) })
	}
	return fmt.Sprint(v)
}

// formatBox formats a value of a type that a script declared, which reflection cannot see into.
func formatBox(box value.Box, depth int) string {
	switch parts := box.Parts().(type) {
	case nil:
		return fmt.Sprintf("%+v", box)
	case value.Pointer:
		return "&" + format(reflect.ValueOf(parts.To), depth+1)
	case []value.Field:
		return structure(len(parts), depth, func(i int) (string, reflect.Value) { return parts[i].Name, reflect.ValueOf(parts[i].Value) })
	default:
		return format(reflect.ValueOf(parts), depth)
	}
}

func structure(n, depth int, field func(i int) (name string, v reflect.Value)) string {
	fields := make([]string, n)
	for i := range fields {
		name, v := field(i)
		fields[i] = name + ":" + format(v, depth+1)
	}
	return "{" + strings.Join(fields, " ") + "}"
}

func formatMap(v reflect.Value, depth int) string {
	type entry struct {
		key    string
		number float64 // orders the keys that are numbers
		elem   reflect.Value
	}
	var entries []entry
	for key, elem := range v.Seq2() {
		text := format(key, depth+1)
		number, _ := strconv.ParseFloat(text, 64)
		entries = append(entries, entry{text, number, elem})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.key, b.key)) })
	return "map" + list(len(entries), depth, func(i int) string { return entries[i].key + ":" + format(entries[i].elem, depth+1) })
}

// list brackets n items. At the top level, items that are long or hold blanks get a line each,
// unless all fit on one.
func list(n, depth int, item func(i int) string) string {
	var items []string
	length := ""
	for i := 0; i < n; i++ {
		if n > wholeItems && i == headItems {
			items, length, i = append(items, "…"), fmt.Sprintf(" (%d items)", n), n-tailItems
		}
		items = append(items, item(i))
	}
	text := strings.Join(items, " ")
	bulky := slices.ContainsFunc(items, func(s string) bool { return len(s) > longItem || strings.ContainsAny(s, " \n") })
	if depth == 0 && bulky && (utf8.RuneCountInString(text) > lineRunes || strings.Contains(text, "\n")) {
		text = strings.ReplaceAll("\n"+strings.Join(items, "\n"), "\n", "\n  ") + "\n"
	}
	return "[" + text + "]" + length
}
