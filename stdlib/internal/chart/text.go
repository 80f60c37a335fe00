package chart

import (
	"fmt"
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes of type, in points, before a figure scales them.
const (
	titleSize = 10.5
	labelSize = 9.5
	smallSize = 8.5
	tinySize  = 7
	leading   = 1.4 // the height of a line, in sizes
)

// typeface is DejaVu Sans, which has the Greek, superscripts and signs that gonum's default lacks.
// It is loaded on first use.
var typeface = sync.OnceValue(func() font.Font {
	face, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(fmt.Errorf("chart: the embedded font is damaged: %w", err))
	}
	sans := font.Font{Typeface: "DejaVu", Variant: "Sans"}
	font.DefaultCache.Add(font.Collection{{Font: sans, Face: face}})
	return sans
})

// scaled makes a length grow with the figure's type.
func (f *Figure) scaled(length vg.Length) vg.Length { return length * (f.FontSize / smallSize) }

func (f *Figure) textStyle(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(typeface(), f.scaled(size)), Handler: plot.DefaultTextHandler}
}

// put writes one line of text. Its capitals are centred on the height of at.
func put(c draw.Canvas, style text.Style, align text.XAlignment, at vg.Point, line string) {
	const halfCapital = 0.365
	// gonum's plain handler sets the baseline at size − ascent above the point that it is given.
	drop := style.Font.Size*(1+halfCapital) - style.FontExtents().Ascent
	sin, cos := math.Sincos(style.Rotation)
	at = at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(-cos)}.Scale(drop))
	style.XAlign, style.YAlign = align, text.YBottom
	c.FillText(style, at, line)
}

// wrap breaks s at newlines, and at spaces where a line would be wider than width.
func wrap(s string, width float64, measure func(string) float64) []string {
	var lines []string
	for paragraph := range strings.Lines(s) {
		line := ""
		for _, word := range unbroken(printable(paragraph), width, measure) {
			switch {
			case line == "":
				line = word
			case measure(line+" "+word) > width:
				lines, line = append(lines, line), word
			default:
				line += " " + word
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// unbroken cuts text into words, but keeps a number with its unit if the two fit on a line.
func unbroken(text string, width float64, measure func(string) float64) (words []string) {
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' }) {
		last := len(words) - 1
		afterNumber := last >= 0 && strings.TrimRight(words[last], "0123456789") != words[last]
		if afterNumber && isUnit(strings.TrimRight(word, ",;)")) && measure(words[last]+" "+word) <= width {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	return words
}

func wrapStyled(s string, width vg.Length, style text.Style) []string {
	return wrap(s, float64(width), func(line string) float64 { return float64(style.Width(line)) })
}

// printable blanks control characters, which SVG forbids and a terminal would obey.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}
