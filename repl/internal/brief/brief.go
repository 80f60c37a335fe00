// Package brief prints values as fmt's %+v does, but with long collections and texts shortened.
// Numbers keep every digit.
package brief

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	wholeItems = 20 // a collection up to this long is shown whole
	headItems  = 5
	tailItems  = 3
	maxDepth   = 5 // also ends a value that holds itself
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
	const limit = 48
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
	if v.CanInterface() {
		switch v.Interface().(type) {
		case fmt.Formatter, fmt.Stringer, error:
			return fmt.Sprintf("%+v", v.Interface())
		}
	}
	if depth > maxDepth {
		return "…"
	}
	switch v.Kind() {
	case reflect.Interface:
		return format(v.Elem(), depth)
	case reflect.Pointer:
		if depth == 0 && !v.IsNil() {
			return "&" + format(v.Elem(), depth+1)
		}
		return address(v)
	case reflect.Func:
		if !v.IsNil() {
			return v.Type().String()
		}
	case reflect.Slice, reflect.Array:
		return list(v.Len(), depth, func(i int) string { return format(v.Index(i), depth+1) })
	case reflect.Map:
		return formatMap(v, depth)
	case reflect.Struct:
		fields := make([]string, v.NumField())
		for i := range fields {
			fields[i] = v.Type().Field(i).Name + ":" + format(v.Field(i), depth+1)
		}
		return "{" + strings.Join(fields, " ") + "}"
	}
	return fmt.Sprint(v)
}

func address(pointer reflect.Value) string {
	if pointer.IsNil() {
		return "<nil>"
	}
	return fmt.Sprintf("%#x", pointer.Pointer())
}

func formatMap(v reflect.Value, depth int) string {
	var pairs [][2]reflect.Value
	for key, value := range v.Seq2() {
		pairs = append(pairs, [2]reflect.Value{key, value})
	}
	slices.SortFunc(pairs, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	return "map" + list(len(pairs), depth, func(i int) string {
		return format(pairs[i][0], depth+1) + ":" + format(pairs[i][1], depth+1)
	})
}

func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	}
	return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
}

// list brackets n items. At the top level, items that hold blanks get a line each unless all fit on one.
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
	spaced := slices.ContainsFunc(items, func(s string) bool { return strings.ContainsAny(s, " \n") })
	if depth == 0 && spaced && (utf8.RuneCountInString(text) > lineRunes || strings.Contains(text, "\n")) {
		text = strings.ReplaceAll("\n"+strings.Join(items, "\n"), "\n", "\n  ") + "\n"
	}
	return "[" + text + "]" + length
}
