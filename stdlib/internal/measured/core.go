package measured

import (
	"math"
	"slices"

	"groundwave/stdlib/internal/datafile"
)

// Layer is one row of a core. The substrate has an infinite thickness.
type Layer struct{ Thickness, EpsR, Sigma float64 }

// seawaterSigma, in S/m, is more than any ice or soil conducts.
const seawaterSigma = 1

// Core reads layers, top first. If withSubstrate is set the last must be a half-space, and
// otherwise none may be.
func (s Source) Core(withSubstrate bool, maxLayers int) ([]Layer, error) {
	extents := []*datafile.Quantity{datafile.Thickness, datafile.Bottom, datafile.Top, datafile.Depth}
	t, err := datafile.Read(s.Path, s.request(append(extents, datafile.Permittivity, datafile.Conductivity, datafile.Resistivity)...))
	if err != nil {
		return nil, err
	}
	if !t.Mentions(datafile.Permittivity) && t.Has(datafile.Salinity) {
		return nil, t.Errorf("the table has a salinity but no relative permittivity; for a core of sea ice use ReadCore, as in Stack(ReadCore(%q), Seawater). "+
			"A conductivity beside a salinity is usually that of the melted sample", s.Path)
	}
	if t.Len() > maxLayers+1 {
		return nil, t.Errorf("the table has %d rows; at most %d layers are allowed", t.Len(), maxLayers)
	}
	extent, err := t.Find(t.First(extents...))
	if err != nil {
		return nil, err
	}
	_, epsR, err := column(t, datafile.Permittivity, 1)
	if err != nil {
		return nil, err
	}
	sigma, err := conductivities(t)
	if err != nil {
		return nil, err
	}
	var thickness []float64
	if extent.Quantity == datafile.Thickness {
		thickness, err = thicknesses(t, extent)
	} else {
		thickness, err = thicknessesFromDepths(t, extent)
	}
	if err != nil {
		return nil, err
	}

	last := t.Len() - 1
	switch open := math.IsInf(thickness[last], 1); {
	case open == withSubstrate:
	case open:
		return nil, extent.Errorf(last, "this layer has no bottom; if it is the substrate, use ReadStack")
	case thickness[last] == 0:
		thickness[last] = math.Inf(1)
	case extent.Quantity != datafile.Thickness && sigma[last] >= seawaterSigma:
		extent.Warnf(last, "the last row is taken as the substrate, which has no bottom; leave this cell empty to say so")
		thickness[last] = math.Inf(1)
	default:
		return nil, extent.Errorf(last, "the last row must be the substrate, with this cell empty; "+
			"add such a row, or give the substrate in the script: Stack(ReadLayers(%q), Seawater)", s.Path)
	}
	layers := make([]Layer, t.Len())
	for i := range layers {
		layers[i] = Layer{thickness[i], epsR[i], sigma[i]}
	}
	return layers, nil
}

func notLast(c *datafile.Column, i int) error {
	return c.Errorf(i, "%q gives the layer no bottom; only the last row, the substrate, may have none (list the layers from the top down)", c.Text(i))
}

func thicknesses(t *datafile.Table, c *datafile.Column) (values []float64, err error) {
	values = make([]float64, t.Len())
	for i := range values {
		switch {
		case !c.Unbounded(i):
			if values[i], err = atLeast(c, i, 0); err != nil {
				return nil, err
			}
			if values[i] == 0 && i < t.Len()-1 {
				c.Warnf(i, "the thickness is 0, so this row has no effect")
			}
		case i < t.Len()-1:
			return nil, notLast(c, i)
		default:
			values[i] = math.Inf(1)
		}
	}
	for _, q := range []*datafile.Quantity{datafile.Bottom, datafile.Top, datafile.Depth} {
		if t.Names(q) && !c.Chosen() {
			if err := checkAgreement(t, q, c, values); err != nil {
				return nil, err
			}
		}
	}
	return values, nil
}

// checkAgreement refuses a depth that lies outside the layer that the thicknesses put in its row.
func checkAgreement(t *datafile.Table, q *datafile.Quantity, thickness *datafile.Column, values []float64) error {
	depths, err := t.Find(q)
	if err != nil {
		return nil // the column is not needed
	}
	top := 0.0
	for i, h := range values {
		bottom := top + h
		if i == len(values)-1 && h == 0 {
			break
		}
		// The slack allows for depths rounded to the centimetre.
		if z, err := depths.Number(i); err == nil && (math.Abs(z) < 0.99*top-0.01 || math.Abs(z) > 1.01*bottom+0.01) {
			return depths.Errorf(i, "%s disagrees with the thicknesses, which put this layer from %.6g to %.6g m; "+
				"correct it, or choose a column by adding %q or %q as the last argument", depths.Text(i), top, bottom, thickness.Heading, depths.Heading)
		}
		top = bottom
	}
	return nil
}

// span is the depths of a layer's faces. NaN is not given; a bottom of +Inf is a half-space.
type span struct{ top, bottom float64 }

// thicknessesFromDepths reads c as bottoms, as in Table 2 of the report, unless it is called tops.
func thicknessesFromDepths(t *datafile.Table, c *datafile.Column) ([]float64, error) {
	spans, tops, err := readSpans(t, c)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(spans))
	above := 0.0
	if spans[0].top < 0 { // snow, where depth is counted from the top of the ice
		above = spans[0].top
	}
	for i, s := range spans {
		open, gap := math.IsInf(s.bottom, 1), s.top-above
		switch {
		case open && i < len(spans)-1:
			return nil, notLast(c, i)
		case open && gap > 1e-9 && i > 0:
			tops.Warnf(i, "the layers end at %.6g m, so the substrate is taken to start there and not at %.6g m", above, s.top)
		case math.Abs(gap) > 1e-9:
			return nil, tops.Errorf(i, "this layer starts at %.6g m, but must start at %.6g m, to leave no gap and no overlap", s.top, above)
		case i == 0 && s.bottom == 0 && above == 0:
			return nil, c.Errorf(i, "a depth is that of the bottom of its layer, so it cannot be 0; if these are the tops of the layers, call the column depth_top")
		case s.bottom <= above:
			return nil, c.Errorf(i, "the layer would reach from %.6g to %.6g m; depths must increase downwards from 0", above, s.bottom)
		}
		values[i], above = between(above, s.bottom), s.bottom
	}
	return values, nil
}

// readSpans also returns the column that gave the tops.
func readSpans(t *datafile.Table, c *datafile.Column) (spans []span, tops *datafile.Column, err error) {
	tops = c
	if c.Quantity == datafile.Bottom && t.Has(datafile.Top) {
		if tops, err = t.Find(datafile.Top); err != nil {
			return nil, nil, err
		}
	}
	spans = make([]span, t.Len())
	upward := true // so far, depths are negative below the top
	for i := range spans {
		s := &spans[i]
		if *s, err = readSpan(c, i); err != nil {
			return nil, nil, err
		}
		switch {
		case c.Quantity == datafile.Top:
			if math.IsNaN(s.top) {
				if s.top, err = c.Number(i); err != nil {
					return nil, nil, err
				}
			}
			if s.bottom = math.Inf(1); i > 0 {
				spans[i-1].bottom = s.top
			}
		case tops != c && !(tops.Unbounded(i) && math.IsInf(s.bottom, 1)):
			if s.top, err = tops.Number(i); err != nil {
				return nil, nil, err
			}
		}
		upward = upward && !(s.top > 0) && (s.bottom <= 0 || math.IsInf(s.bottom, 1))
	}
	if upward && slices.ContainsFunc(spans, func(s span) bool { return s.bottom < 0 && !(s.top < s.bottom) }) {
		for i, s := range spans {
			spans[i] = span{math.Abs(s.top), math.Abs(s.bottom)}
		}
	}
	return spans, tops, nil
}

func readSpan(c *datafile.Column, i int) (span, error) {
	if c.Unbounded(i) {
		return span{math.NaN(), math.Inf(1)}, nil
	}
	if top, bottom, ok, err := c.Interval(i); ok {
		return span{top, bottom}, err
	}
	bottom, err := c.Number(i)
	return span{math.NaN(), bottom}, err
}
