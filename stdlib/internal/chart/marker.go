package chart

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type marker struct {
	name    string
	inTurn  bool
	symbol  rune // in a terminal
	outline outline
}

// markers has the shapes that are dealt in turn first.
var markers = []marker{
	{"circle", true, '●', outline{corners: 24, filled: true}},
	{"open square", true, '□', outline{corners: 4, turn: 45, size: 0.15}},
	{"triangle", true, '▲', outline{corners: 3, turn: 90, size: 0.3, filled: true}},
	{"open diamond", true, '◇', outline{corners: 4, size: 0.25}},
	{"down triangle", true, '▼', outline{corners: 3, turn: -90, size: 0.3, filled: true}},
	{"open circle", true, '○', outline{corners: 24}},
	{"square", false, '■', outline{corners: 4, turn: 45, size: 0.15, filled: true}},
	{"diamond", false, '◆', outline{corners: 4, size: 0.25, filled: true}},
	{"open triangle", false, '△', outline{corners: 3, turn: 90, size: 0.3}},
	{"cross", false, '×', outline{corners: 8, turn: 45, size: 0.25, dent: 1}},
	{"plus", false, '+', outline{corners: 8, size: 0.25, dent: 1}},
	{"star", false, '*', outline{corners: 10, turn: 90, size: 0.7, dent: 0.58, filled: true}},
}

// CheckMarker refuses a name that is not that of a marker.
func CheckMarker(name string) error {
	var names []string
	for _, m := range markers {
		if m.name == name {
			return nil
		}
		names = append(names, m.name)
	}
	return fmt.Errorf("marker is %q; it must be one of %s", name, strings.Join(names, ", "))
}

func markerNamed(name string) marker {
	for _, m := range markers {
		if m.name == name {
			return m
		}
	}
	return markers[0]
}

// outline is a marker in the shape of a regular polygon or a star.
type outline struct {
	corners int
	turn    float64 // degrees
	size    float64 // added to a radius of 1, so that all look equally large
	dent    float64 // the part of the radius by which every second corner is drawn in
	filled  bool
}

func (o outline) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	corners := make([]vg.Point, o.corners)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i)/float64(o.corners) + o.turn/360))
		radius := style.Radius * vg.Length((1+o.size)*(1-o.dent*float64(i%2)))
		corners[i] = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
	}
	if o.filled {
		c.FillPolygon(style.Color, corners)
		return
	}
	// Going round past the start closes the last corner.
	c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.9}, append(corners, corners[0], corners[1]))
}
