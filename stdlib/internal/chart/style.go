package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// palette is Okabe and Ito's, which stays distinct under each kind of colour blindness. Lines take
// the first seven in turn.
var palette = []struct {
	name   string
	colour color.RGBA
}{
	{"blue", rgb(0x0072b2)},
	{"red", rgb(0xd55e00)},
	{"green", rgb(0x009e73)},
	{"purple", rgb(0xcc79a7)},
	{"black", rgb(0x000000)},
	{"orange", rgb(0xe69f00)},
	{"sky", rgb(0x56b4e9)},
	{"grey", rgb(0x808080)},
}

const coloursInTurn = 7

// ParseColour reads the name of a colour of the palette, or "#rrggbb".
func ParseColour(name string) (color.Color, error) {
	wanted := strings.Replace(strings.ToLower(name), "gray", "grey", 1)
	var names []string
	for _, p := range palette {
		if p.name == wanted {
			return p.colour, nil
		}
		names = append(names, p.name)
	}
	if digits, found := strings.CutPrefix(name, "#"); found && len(digits) == 6 {
		if hex, err := strconv.ParseUint(digits, 16, 32); err == nil {
			return rgb(uint32(hex)), nil
		}
	}
	return nil, fmt.Errorf("colour is %q; it must be one of %s, or #rrggbb", name, strings.Join(names, ", "))
}

// dashes tell lines apart in grey. There are six, to seven colours, so that 42 lines all differ.
var dashes = [][]vg.Length{nil, {5, 2.2}, {8, 1.6, 1.3, 1.6}, {1.3, 1.7}, {13, 2.2}, {6, 1.7, 1.3, 1.7, 1.3, 1.7}}

// namedDashes indexes dashes.
var namedDashes = map[Stroke]int{Solid: 0, Dashed: 1, Dotted: 3}

var (
	gridLine  = draw.LineStyle{Color: rgb(0xe0e0e0), Width: 0.4}
	frameLine = draw.LineStyle{Color: color.Black, Width: 0.6}
	ruleLine  = draw.LineStyle{Color: rgb(0x606060), Width: 0.6, Dashes: []vg.Length{3, 2}}
	shapeLine = draw.LineStyle{Color: rgb(0x303030), Width: 0.6}
)

// look is how one series is drawn.
type look struct {
	line   draw.LineStyle
	glyph  draw.GlyphStyle
	symbol rune // in a terminal

	joined, marked, banded bool // it has a line, markers, and a band or error bars
}

// appearance is the same for looks that a reader could not tell apart.
func (l look) appearance() string {
	text := fmt.Sprint(l.line.Color)
	if l.joined {
		text += fmt.Sprint(l.line.Width, l.line.Dashes)
	}
	if l.marked {
		text += fmt.Sprint(l.glyph.Shape)
	}
	return text
}

// shade is the colour of the series' band.
func (l look) shade() color.Color {
	c := color.NRGBAModel.Convert(l.line.Color).(color.NRGBA)
	c.A = 0x38
	return c
}

// looks deals out colours, dashes and markers, passing over any that a series has asked for.
func (f *Figure) looks() []look {
	askedColour, askedDash := map[color.Color]bool{}, map[int]bool{}
	for _, s := range f.Series {
		askedColour[s.Colour] = true
		if i, named := namedDashes[s.Stroke]; named {
			askedDash[i] = true
		}
	}
	var colours []color.Color
	order := []int{0, 1, 2, 3, 4, 5, 6}
	var z scale
	if f.graded() {
		z = f.colourScale()
	}
	if f.graded() || f.role.besideGraded {
		order = []int{1, 4, 3, 5} // the blues and greens are those of the scale
	}
	for _, i := range order {
		if !askedColour[palette[i].colour] {
			colours = append(colours, palette[i].colour)
		}
	}
	if len(colours) == 0 {
		colours = []color.Color{palette[coloursInTurn].colour}
	}
	var patterns [][]vg.Length
	for i, d := range dashes {
		if !askedDash[i] {
			patterns = append(patterns, d)
		}
	}
	var glyphs []outline
	for _, m := range markers {
		if m.inTurn && !slices.ContainsFunc(f.Series, func(s Series) bool { return s.Marker == m.name }) {
			glyphs = append(glyphs, m.outline)
		}
	}
	if len(glyphs) == 0 {
		glyphs = []outline{markerNamed("star").outline}
	}
	free := slices.DeleteFunc(slices.Clone(symbols), func(symbol rune) bool {
		return slices.ContainsFunc(f.Series, func(s Series) bool { return s.Marker != "" && markerNamed(s.Marker).symbol == symbol })
	})

	looks := make([]look, len(f.Series))
	var nextColour, nextPattern, nextGlyph, nextSymbol int
	for i, s := range f.Series {
		if s.dealt != nil {
			looks[i] = *s.dealt
			continue
		}
		colour := s.Colour
		if s.Graded {
			colour = gradedRamp.at(z.place(s.Z))
		} else if colour == nil {
			colour = deal(colours, &nextColour)
		}
		l := look{
			line:   draw.LineStyle{Color: colour, Width: cmp.Or(s.Width, usualWidth)},
			glyph:  draw.GlyphStyle{Color: colour, Radius: f.scaled(2.4), Shape: markerNamed(s.Marker).outline},
			joined: s.Stroke != Markers, marked: s.Stroke == Markers || s.Marker != "", banded: len(s.Low) > 0,
		}
		if s.Marker != "" {
			l.symbol = markerNamed(s.Marker).symbol
		} else if !s.Graded {
			l.symbol = deal(free, &nextSymbol)
		}
		switch s.Stroke {
		case InTurn:
			if !s.Graded {
				l.line.Dashes = deal(patterns, &nextPattern)
			}
		case Markers:
			if s.Marker == "" && !s.Graded {
				l.glyph.Shape = deal(glyphs, &nextGlyph)
			}
		default:
			l.line.Dashes = dashes[namedDashes[s.Stroke]]
		}
		l.line.Dashes = stretched(l.line.Dashes, l.line.Width/usualWidth)
		looks[i] = l
	}
	return looks
}

// usualWidth is that of a curve, in points.
const usualWidth = 1.3

// stretched keeps dashes in proportion to a wider line, and legible on a thinner one.
func stretched(dashes []vg.Length, factor vg.Length) []vg.Length {
	dashes = slices.Clone(dashes)
	for i := range dashes {
		dashes[i] *= max(factor, 0.75)
	}
	return dashes
}

func deal[T any](choices []T, next *int) T {
	*next++
	return choices[(*next-1)%len(choices)]
}

// ramp is a run of evenly spaced colours.
type ramp []uint32

// ramp gives the colours of the figure's bar.
func (f *Figure) ramp() ramp {
	if f.isHeatMap() {
		return viridis
	}
	return gradedRamp
}

// at interpolates from the first colour, at 0, to the last, at 1.
func (r ramp) at(u float64) color.RGBA {
	position := min(max(u, 0), 1) * float64(len(r)-1)
	i := min(int(position), len(r)-2)
	a, b, t := rgb(r[i]), rgb(r[i+1]), position-float64(i)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + t*(float64(b)-float64(a)))) }
	return color.RGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 0xff}
}

var (
	// viridis (van der Walt and Smith, CC0) grows steadily lighter, so it reads in grey too.
	viridis = ramp{0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725}
	// A line in the palest yellow would be lost on white.
	gradedRamp = viridis[:len(viridis)-1]
	// Black text can be read on all of these.
	regionTints = ramp{0xfbf3d5, 0xbfe3d0, 0x9cc3e6, 0xc79bc4}
	groundTints = ramp{0xe8f2f8, 0xb0d2ea, 0x6ba6d4}
)
