package section

import (
	"cmp"
	"math"

	"groundwave/solver"
	"groundwave/stdlib/internal/chart"
)

// The sketch, in centimetres on the page. The top of the earth is at the origin.
const (
	radius     = 24.0
	halfWidth  = 7.8
	sky, floor = 3.1, -5.0
	layersDeep = 1.5  // all the layers together
	mastAngle  = 0.24 // radians from the top to each antenna
	edgeAngle  = 0.45 // to beyond the edge of the page
)

// at is the place at an angle from the top of the earth and a height above it.
func at(angle, height float64) (x, y float64) {
	sin, cos := math.Sincos(angle)
	return (radius + height) * sin, (radius+height)*cos - radius
}

// extend continues a shape with an arc at one height, or with a point if the angles are equal.
func extend(s chart.Shape, from, to, height float64) chart.Shape {
	steps := math.Ceil(math.Abs(to-from) / 0.01)
	for i := 0.0; i <= steps; i++ {
		x, y := at(from+(to-from)*i/max(steps, 1), height)
		s.X, s.Y = append(s.X, x), append(s.Y, y)
	}
	return s
}

func radial(angle, from, to float64) chart.Shape {
	return extend(extend(chart.Shape{}, angle, angle, from), angle, angle, to)
}

// Curved sketches a link of length d over a path, not to scale. The link's Ground is not read.
func (w Words) Curved(link solver.Link, path solver.Path, d float64) (*chart.Figure, error) {
	slabs, depth, err := w.cut(path, link.Freq)
	if err != nil {
		return nil, err
	}
	f := chart.New()
	f.X = chart.Axis{From: -halfWidth, To: halfWidth, Hidden: true}
	f.Y = chart.Axis{From: floor, To: sky, Hidden: true}
	f.Height = f.Width * (sky - floor + 0.4) / (2*halfWidth + 0.4)
	note := func(angle, height float64, text string) {
		x, y := at(angle, height)
		f.Notes = append(f.Notes, chart.Note{X: x, Y: y, Text: text})
	}
	arrowhead := func(angle, height, direction float64) {
		x, y := at(angle, height)
		f.Shapes = append(f.Shapes, chart.Arrowhead(x, y, direction-angle))
	}

	angle := func(along float64) float64 { return min(max(mastAngle*(2*along/d-1), -edgeAngle), edgeAngle) }
	height := func(below float64) float64 { return max(-layersDeep*below/cmp.Or(depth, 1), 2*floor) }
	for _, s := range slabs {
		from, to, top, bottom := angle(s.from), angle(s.to), height(s.top), height(s.bottom)
		if from < to {
			outline := extend(extend(chart.Shape{}, from, to, top), to, from, bottom)
			w.add(f, s, outline, len(path), top-bottom > 0.7, 0, max(top-0.9, (top+bottom)/2-0.1))
		}
	}

	const rule, gap = 0.6, 0.07 // the height of the line of distance, and half the angle of its label
	for i, h := range []float64{link.TxHeight, link.RxHeight} {
		side := float64(2*i - 1)
		foot, top, text := side*mastAngle, 1.2, []string{"transmitter", "receiver"}[i]
		if h > 0 {
			top, text = 1.9, text+"\n"+w.Length(h)+" up"
		}
		const fork = 0.009
		vee := extend(extend(radial(foot, 0, top), foot-fork, foot-fork, top+0.4), foot+fork, foot+fork, top+0.4)
		f.Shapes = append(f.Shapes, extend(vee, foot, foot, top), extend(chart.Shape{}, side*gap, foot, rule))
		arrowhead(foot, rule, math.Pi/2*(1-side))
		note(foot, top+1, text)
	}
	note(0, rule, "d = "+w.Length(d))
	note(0, 2, "air: εᵣ = 1, σ = 0")

	const radiusAngle = 0.205
	f.Shapes = append(f.Shapes, radial(radiusAngle, 2*floor, 0))
	arrowhead(radiusAngle, 0, math.Pi/2)
	note(radiusAngle-0.06, -4, "a = "+w.Length(link.Radius()))
	note(-0.3, -3.5, "not to scale")
	return f, nil
}
