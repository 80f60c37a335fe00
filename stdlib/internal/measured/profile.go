package measured

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"groundwave/stdlib/internal/datafile"
)

// profile is one quantity against depth in a core.
type profile struct {
	column, depths *datafile.Column
	samples        []sample // from the top down
	points         bool     // each sample has one depth, not a top and a bottom
}

type sample struct {
	span
	value float64
	row   int
}

func (s span) middle() float64 { return (s.top + s.bottom) / 2 }

// readProfile reads the given rows of a column with their depths, which it counts downwards. The other
// column, if there is one, may have depths of its own.
func readProfile(t *datafile.Table, c, other *datafile.Column, rows []int) (p profile, err error) {
	p.column = c
	tops, bottoms, err := depthColumns(beside(t, c, other))
	if err != nil {
		return p, err
	}
	p.depths, p.points = tops, true
	isFill, sum, direction := c.Fills(), 0.0, 0.0
	for _, i := range rows {
		if isFill(i) {
			c.Warnf(i, "%s is taken to mark a missing value", c.Text(i))
			continue
		}
		if !strings.ContainsAny(tops.Text(i)+bottoms.Text(i), "0123456789=") {
			c.Warnf(i, "this %s has no depth, and is left out", c.Quantity.Name)
			continue
		}
		s := sample{row: i}
		if s.value, err = c.Number(i); err != nil {
			return p, err
		}
		if s.span, err = depthsOf(tops, bottoms, i); err != nil {
			return p, err
		}
		p.points = p.points && s.top == s.bottom
		sum, direction = sum+s.top, direction+float64(cmp.Compare(s.bottom, s.top))
		p.samples = append(p.samples, s)
	}
	if p.samples == nil {
		return p, c.Errorf(rows[0], "no row has a %s", c.Quantity.Name)
	}
	for i := range p.samples {
		s := &p.samples[i]
		switch {
		case tops.Quantity == datafile.Thickness || tops.Quantity == datafile.Length:
			if s.top = 0; i > 0 {
				s.top = p.samples[i-1].bottom
			}
			s.bottom, p.points = s.top+s.bottom, false
		case direction < 0 || p.points && sum < 0:
			s.top, s.bottom = -s.top, -s.bottom
		}
	}
	slices.SortStableFunc(p.samples, func(a, b sample) int { return cmp.Compare(a.middle(), b.middle()) })
	return p, nil
}

// joinedCores returns the names of the cores if the profile is several, one after another. Whatever its
// heading, a column of text tells them apart if it changes just where the depths start again.
func (p profile) joinedCores(t *datafile.Table) []string {
	inFile := slices.SortedFunc(slices.Values(p.samples), func(a, b sample) int { return cmp.Compare(a.row, b.row) })
columns:
	for _, c := range t.Columns {
		list, first := []string{c.Text(inFile[0].row)}, inFile[0]
		for i, s := range inFile[1:] {
			restarts := s.top < inFile[i].top && s.bottom > first.top
			if text := c.Text(s.row); c.IsNumeric() || restarts != (text != "" && text != list[len(list)-1]) {
				continue columns
			} else if restarts {
				list, first = append(list, text), s
			}
		}
		if len(list) > 1 && len(list) < len(inFile) {
			return list
		}
	}
	return nil
}

// beside returns the part of a table that holds the depths of column c. That is all of it, unless depths
// stand both before c and between c and the other column.
func beside(t *datafile.Table, c, other *datafile.Column) *datafile.Table {
	if other == nil {
		return t
	}
	first, second := min(c.Index(), other.Index()), max(c.Index(), other.Index())
	left := t.Keeping(func(d *datafile.Column) bool { return d.Index() < first })
	right := t.Keeping(func(d *datafile.Column) bool { return d.Index() > first && d.Index() < second })
	hasDepths := func(part *datafile.Table) bool {
		return slices.ContainsFunc([]*datafile.Quantity{datafile.Top, datafile.Bottom, datafile.Depth}, part.Has)
	}
	switch {
	case !hasDepths(left) || !hasDepths(right):
		return t
	case c.Index() == first:
		return left
	}
	return right
}

// depthColumns returns the columns of tops and bottoms, or one column twice.
func depthColumns(t *datafile.Table) (tops, bottoms *datafile.Column, err error) {
	q := t.First(datafile.Depth, datafile.Bottom, datafile.Top)
	switch {
	case t.Has(datafile.Top) && t.Has(datafile.Bottom) && (q != datafile.Depth || !t.Chose(q)),
		t.Mentions(datafile.Top) && t.Mentions(datafile.Bottom) && !t.Has(datafile.Depth):
		if tops, err = t.Find(datafile.Top); err == nil {
			bottoms, err = t.Find(datafile.Bottom)
		}
		return tops, bottoms, err
	case !t.Mentions(q) && t.Names(datafile.Length):
		q = datafile.Length
	case !t.Mentions(q) && t.Names(datafile.Thickness) && len(t.Labels()) == 0:
		q = datafile.Thickness
	}
	tops, err = t.Find(q)
	return tops, tops, err
}

func depthsOf(tops, bottoms *datafile.Column, i int) (s span, err error) {
	if top, bottom, ok, err := tops.Interval(i); ok && !math.IsInf(bottom, 1) {
		return span{top, bottom}, err
	}
	if s.top, err = tops.Number(i); err == nil {
		s.bottom, err = bottoms.Number(i)
	}
	return s, err
}

// areBottoms reports whether single depths are those of the bottoms of the sections, as in the report's Table 2.
func (p profile) areBottoms() bool {
	if q := p.depths.Quantity; q != datafile.Depth || p.depths.Says("mid|middle|centre|center") {
		return q == datafile.Bottom
	}
	first := p.samples[0].top
	return len(p.samples) == 1 || first > 0.75*(p.samples[1].top-first)
}

// faces returns the depths at which the sections meet, with the top and the bottom of the core.
// A gap or an overlap is shared between the sections on each side.
func (p profile) faces() ([]float64, error) {
	if p.points {
		return p.facesOfPoints()
	}
	const slack = 1e-6
	first := p.samples[0]
	faces := []float64{min(first.top, 0)}
	switch {
	case first.top > slack:
		p.depths.Warnf(first.row, "the top %.6g m have no salinity, and are taken to be like this section", first.top)
	case first.top < -slack && p.samples[len(p.samples)-1].bottom > slack:
		p.depths.Warnf(first.row, "this section starts %.6g m above depth 0, and is taken as ice", -first.top)
	}
	for i, s := range p.samples {
		if s.bottom <= s.top {
			return nil, p.depths.Errorf(s.row, "the section would reach from %.6g to %.6g m below the top; its bottom must be below its top", s.top, s.bottom)
		}
		if i == 0 {
			continue
		}
		above := p.samples[i-1]
		face, gap := (above.bottom+s.top)/2, s.top-above.bottom
		switch {
		case face <= faces[i-1] || face >= s.bottom || s.span == above.span:
			return nil, p.depths.Errorf(s.row, "this section, from %.6g to %.6g m, overlaps another from %.6g to %.6g m; "+
				"if the table holds several cores, name each in a column called core", s.top, s.bottom, above.top, above.bottom)
		case gap > slack:
			p.depths.Warnf(s.row, "the %.6g m above this section have no salinity, and are filled with the ice on each side, as is any other gap", gap)
		case gap < -slack:
			p.depths.Warnf(s.row, "this section overlaps the one above by %.6g m, and they are taken to meet half way", -gap)
		}
		faces = append(faces, face)
	}
	return append(faces, p.samples[len(p.samples)-1].bottom), nil
}

func (p profile) facesOfPoints() ([]float64, error) {
	z := make([]float64, len(p.samples))
	for i, s := range p.samples {
		if z[i] = s.top; i > 0 && z[i] == z[i-1] {
			return nil, p.depths.Errorf(s.row, "the depth %s stands twice; if the table holds several cores, name each in a column called core", p.depths.Text(s.row))
		}
	}
	last := len(z) - 1
	faces := []float64{min(z[0], 0)}
	switch {
	case p.areBottoms() && z[0] > 0:
		if p.depths.Quantity == datafile.Depth {
			p.depths.WarnHeadingf("each depth is taken as the bottom of its section; call the column depth_bottom or depth_middle to say which it is")
		}
		return append(faces, z...), nil
	case last == 0 && z[0] <= 0:
		return nil, p.depths.Errorf(p.samples[0].row, "one sample at the top gives the core no thickness")
	case p.depths.Quantity == datafile.Top && last > 0:
		p.depths.Warnf(p.samples[last].row, "the last section has no bottom, and is taken to be as thick as the one above")
		return append(append(faces, z[1:]...), 2*z[last]-z[last-1]), nil
	}
	for i := range last {
		faces = append(faces, (z[i]+z[i+1])/2)
	}
	end := z[last]
	if z[0] > 0 { // the depths are those of the middles of sections
		end += z[last] - faces[last]
	}
	if !p.depths.Says("mid|middle|centre|center") {
		p.depths.WarnHeadingf("each sample is taken to hold half way to the next, so that the ice ends at %.6g m; give top and bottom depths to say otherwise", end)
	}
	return append(faces, end), nil
}

// at returns the value at a depth, linear between the middles of the samples, and the nearest row.
func (p profile) at(depth float64) (value float64, nearest int) {
	i := sort.Search(len(p.samples), func(i int) bool { return p.samples[i].middle() >= depth })
	above, below := p.samples[max(i-1, 0)], p.samples[min(i, len(p.samples)-1)]
	if below.middle() == depth {
		return below.value, below.row
	}
	if above.middle() == below.middle() {
		if beyond := math.Abs(depth - above.middle()); beyond > 0.15 {
			p.column.Warnf(above.row, "this temperature is the nearest to a section %.3g m away, and is taken to hold there too", beyond)
		}
		return above.value, above.row
	}
	share := (depth - above.middle()) / (below.middle() - above.middle())
	if nearest = above.row; share > 0.5 {
		nearest = below.row
	}
	return above.value + share*(below.value-above.value), nearest
}
