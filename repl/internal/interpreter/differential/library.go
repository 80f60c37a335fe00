package differential

import (
	"fmt"
	"slices"
	"strings"
)

// record is a struct with the kinds of field that packages treat specially: embedded, unexported,
// tagged and of interface type.
type record struct {
	name    string
	fields  []recordField
	pointer bool // it prints with an address
}

type recordField struct {
	declaration string
	// value writes an expression for the field, and notes the values that it puts in interfaces.
	value func(held *[]string) string
}

// record declares a record, which may embed or hold earlier ones.
func (g *generator) record() string {
	r := record{name: g.name(pick(g, "R", "R", "r"))}
	var lines, embedded []string
	for range 2 + g.IntN(4) {
		f := g.plainField(&r)
		if g.oneIn(3) {
			if name, field := g.embeddedField(&r); !slices.Contains(embedded, name) {
				f, embedded = field, append(embedded, name)
			}
		}
		r.fields, lines = append(r.fields, f), append(lines, f.declaration)
	}
	g.records = append(g.records, r)
	return "type " + r.name + " struct {\n" + strings.Join(lines, "\n") + "\n}"
}

func (g *generator) embeddedField(r *record) (name string, f recordField) {
	switch {
	case len(g.records) > 0 && g.oneIn(2):
		inner := pick(g, g.records...)
		star, ampersand := "", ""
		if r.pointer = r.pointer || inner.pointer; inner.name[0] == 'R' && g.oneIn(2) {
			star, ampersand, r.pointer = "*", "&", true
		}
		return inner.name, recordField{star + inner.name, func(held *[]string) string { return ampersand + inner.literal(held) }}
	case g.oneIn(2):
		k := pick(g, g.named...)
		return k.name, recordField{k.name, func(*[]string) string { return g.typed(k, 1) }}
	}
	compiled := pick(g, [2]string{"image.Point", "image.Pt(1, 2)"}, [2]string{"image.Rectangle", "image.Rect(1, 2, 3, 4)"},
		[2]string{"plotter.XY", "plotter.XY{X: 0.5}"}, [2]string{"time.Duration", "time.Second"})
	return compiled[0], recordField{compiled[0], func(*[]string) string { return compiled[1] }}
}

func (g *generator) plainField(r *record) recordField {
	name, k := g.name(pick(g, "F", "F", "f")), g.valueKind()
	tag := pick(g, "", "", "", " `json:\"-\"`", " `json:\",omitempty\"`", " `json:\"j"+name+"\"`")
	hold := func(held *[]string, k *kind) string {
		*held = append(*held, "*new("+k.name+")")
		return g.typed(k, 1)
	}
	switch g.IntN(7) {
	case 0:
		return recordField{name + " any" + tag, func(held *[]string) string { return hold(held, g.valueKind()) }}
	case 1:
		return recordField{name + " []any" + tag, func(held *[]string) string { return "[]any{" + hold(held, g.valueKind()) + ", 1}" }}
	case 2:
		return recordField{name + " Measurer" + tag, func(held *[]string) string { return hold(held, pick(g, g.named...)) }}
	case 3:
		if len(g.records) > 0 {
			inner := pick(g, g.records...)
			r.pointer = r.pointer || inner.pointer
			t := pick(g, "[]", "map[int]") + inner.name
			return recordField{name + " " + t + tag, func(held *[]string) string { return t + "{0: " + inner.literal(held) + "}" }}
		}
	}
	return recordField{name + " " + k.name + tag, func(*[]string) string { return g.typed(k, 1) }}
}

func (r record) literal(held *[]string) string {
	var values []string
	for _, f := range r.fields {
		values = append(values, f.value(held))
	}
	return r.name + "{" + strings.Join(values, ", ") + "}"
}

// throughPackages passes a record through fmt and the encoders.
func (g *generator) throughPackages() string {
	r := pick(g, g.records...)
	var held []string
	lines := []string{"x := " + r.literal(&held), "var back, decoded " + r.name}
	if !r.pointer {
		lines = append(lines, fmt.Sprintf("fmt.Printf(\"%s\\n\", %s)", pick(g, "%v", "%+v", "%#v", "%6.2f", "%d"), pick(g, "x", "&x", "[]any{x}")))
	}
	lines = append(lines, "data := asJSON("+pick(g, "x", "&x", "any(x)")+")")
	if g.oneIn(3) {
		lines = append(lines, `data = bytes.Replace(data, []byte(":0"), []byte(":true"), 1)`)
	}
	// What follows a Measurer that cannot be decoded is left unread, so only a success is shown.
	lines = append(lines, "if json.Unmarshal(data, &back) == nil { asJSON(back) }", "asJSON(map[string]any{\"x\": x})")
	for _, x := range held {
		lines = append(lines, "gob.Register("+x+")")
	}
	if lines = append(lines, "viaGob(x, &decoded)", "asJSON(decoded)"); !r.pointer {
		lines = append(lines, "fmt.Println(decoded)")
	}
	return "{\n" + strings.Join(lines, "\n") + "\n}"
}

// series declares a list with the methods that packages sort, mat and plotter ask for, and returns
// a statement that gives it to them.
func (g *generator) series() (declarations []string, statement string) {
	name, bars, k := g.name("S"), g.name("B"), pick(g, g.named...)
	for _, format := range []string{
		"type %[1]s []%[2]s",
		"func (s %[1]s) At(i, j int) float64 { return within(s[i].Measure(), float64(j), 10) }",
		"func (s %[1]s) Len() int { return len(s) }",
		"func (s %[1]s) Less(i, j int) bool { return s.At(i, 0) < s.At(j, 0) }",
		"func (s %[1]s) Swap(i, j int) { s[i], s[j] = s[j], s[i] }",
		"func (s %[1]s) Dims() (int, int) { return len(s), 2 }",
		"func (s %[1]s) T() mat.Matrix { return mat.Transpose{Matrix: s} }",
		"func (s %[1]s) XY(i int) (x, y float64) { return s.At(i, 0), s.At(i, 1) }",
		"type %[3]s struct { %[1]s; plotter.YErrors; note any }",
	} {
		declarations = append(declarations, fmt.Sprintf(format, name, k.name, bars))
	}
	return declarations, fmt.Sprintf("{\ns := %s{%s}\n%s\nfmt.Println(s)\n}", name, g.exprs([]*kind{k, k, k}, 1), fmt.Sprintf(pick(g,
		"sort.Stable(s) // %s", "sort.Stable(sort.Reverse(%s{s, nil, nil}))", "var m mat.Dense; m.Mul(s.T(), %s{s, nil, 1}); fmt.Println(mat.Formatted(&m))",
		"b, err := plotter.NewYErrorBars(%s{s, make(plotter.YErrors, 3), s}); fmt.Println(b.XYs, b.YErrors, err)",
		"fmt.Println(plotter.XYRange(&%s{s, nil, nil}))",
	), bars))
}
